package io.copse.partitioning;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.settings.BlendText;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Blends a fit's families, and tells the summary of it.
 *
 * @param only the one family to trust, if the blend of all has failed its check; with a name that none has, the label's mean is left
 */
record Blending(Optional<String> only) {
    static final Blending ALL = new Blending(Optional.empty());

    Blend fit(Fit fit, HeldOut trials, Objective loss) {
        List<Fit.Member> families = fit.families();
        int guide = IntStream.range(0, families.size())
                .filter(family -> families.get(family).knowsDistance())
                .findFirst()
                .orElse(Blend.NO_GUIDE);
        return only.map(name -> Blend.fixed(Vectors.of(
                        families.size(), family -> families.get(family).name().equals(name) ? 1 : 0)))
                .orElseGet(() -> Blend.fit(trials, loss, guide));
    }

    /** Each feature's share of what the blended families explain. */
    static double[] importances(Fit fit, Blend blend, TrainingTable table) {
        double[] sums = new double[table.features().size()];
        for (int family = 0; family < fit.families().size(); family++) {
            double[] relevance = fit.families().get(family).relevance();
            // Nothing moves a constant column's hyperparameters from where they started.
            Vectors.addScaled(
                    sums,
                    blend.weights()[family],
                    shares(Vectors.of(sums.length, feature -> table.isConstant(feature) ? 0 : relevance[feature])));
        }
        return shares(sums);
    }

    static double[] shares(double[] parts) {
        double total = Arrays.stream(parts).sum();
        return Arrays.stream(parts).map(part -> total > 0 ? part / total : 0).toArray();
    }

    /** Notes each family's weight. */
    static void note(Fit fit, Blend blend, Notes notes) {
        List<String> names =
                fit.families().stream().map(family -> family.name()).toList();
        if (names.size() + fit.skipped().size() > 1) {
            notes.chose(
                    "blend",
                    BlendText.ofAll(names, Arrays.copyOf(blend.weights(), names.size()))
                            + fit.skipped().stream()
                                    .map(name -> ", " + name + " skipped")
                                    .collect(Collectors.joining()));
        }
    }
}
