package io.copse.partitioning;

import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The last step of every fit: held-out rows set the blend of the families and the width of the intervals.
 *
 * @param scored the held-out rows that the summary reports on
 * @param importances each feature's share of what the blended families explain
 */
record CalibrationStep(Calibration calibration, Novelty novelty, HeldOut scored, double[] importances) {
    static CalibrationStep run(Fit fit, TrainingTable table, FitContext context) {
        Validation validation = fit.validation();
        if (!validation.correctable()) {
            return new CalibrationStep(
                    Calibration.NONE, Novelty.NONE, validation.leftOut(), importances(fit, Calibration.NONE.blend()));
        }
        boolean corrects = context.settings().calibrate();
        Optional<HeldOut> folds = validation
                .refit()
                .filter(refit -> corrects && CrossValidation.isNeeded(table, fit.head()))
                .map(refit -> CrossValidation.run(table, refit, context));
        HeldOut scored = folds.orElse(validation.leftOut());
        HeldOut trials = HeldOut.concat(
                Stream.concat(Stream.of(scored), folds.isPresent() ? Stream.empty() : validation.harder().stream())
                        .toList());
        int guide = IntStream.range(0, fit.families().size())
                .filter(family -> fit.families().get(family).knowsDistance())
                .findFirst()
                .orElse(Blend.NO_GUIDE);
        Blend blend = Blend.fit(trials, guide);
        noteBlend(fit, blend, context.notes());
        Calibration calibration =
                corrects ? Calibration.fit(trials, blend, validation.optimism()) : Calibration.uncorrected(blend);
        if (validation.optimism() > 1) {
            context.notes().chose("variance factor", String.format(Locale.ROOT, "%.2f", calibration.uniformFactor()));
        }
        double[] importances = importances(fit, blend);
        // Far from the data: the labels' own variance, 1, on top of the most that any trial row was given.
        Novelty novelty = new Novelty(importances, 1 + calibration.largestVarianceAmong(trials));
        return new CalibrationStep(calibration, novelty, scored, importances);
    }

    private static double[] importances(Fit fit, Blend blend) {
        double[] sums = new double[fit.families().get(0).relevance().length];
        for (int family = 0; family < fit.families().size(); family++) {
            double[] own = shares(fit.families().get(family).relevance());
            double weight = blend.weights()[family];
            Arrays.setAll(sums, feature -> sums[feature] + weight * own[feature]);
        }
        return shares(sums);
    }

    private static double[] shares(double[] parts) {
        double total = Arrays.stream(parts).sum();
        return Arrays.stream(parts).map(part -> total > 0 ? part / total : 0).toArray();
    }

    private static void noteBlend(Fit fit, Blend blend, Notes notes) {
        List<String> parts = Stream.concat(
                        IntStream.range(0, fit.families().size())
                                .mapToObj(family -> String.format(
                                        Locale.ROOT,
                                        "%s %.2f",
                                        fit.families().get(family).name(),
                                        blend.weights()[family])),
                        fit.skipped().stream().map(name -> name + " skipped"))
                .toList();
        if (parts.size() > 1) {
            notes.chose("blend", String.join(", ", parts));
        }
    }
}
