package io.copse.partitioning;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.CrossFitting;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The last step of every fit: held-out rows set the blend of the families and the width of the intervals.
 *
 * @param labels of the held-out rows that the summary reports on
 * @param predicted those rows, by a blend and a calibration that did not see them
 * @param importances each feature's share of what the blended families explain
 */
record CalibrationStep(
        Calibration calibration, Novelty novelty, double[] labels, LatentGaussians predicted, double[] importances) {
    static CalibrationStep run(
            Fit fit, Validation validation, TrainingTable table, boolean robust, FitContext context) {
        noteConstants(table, context.notes());
        HeldOut scored = validation.leftOut();
        if (!validation.correctable()) {
            return new CalibrationStep(
                    Calibration.NONE,
                    Novelty.NONE,
                    scored.labels(),
                    Calibration.NONE.applyTo(scored),
                    importances(fit, Calibration.NONE.blend(), table));
        }
        boolean corrects = context.settings().calibrate();
        Function<HeldOut, Calibration> calibrate =
                rows -> calibrate(fit, withHarder(rows, validation), corrects, validation.optimism(), robust);
        Calibration calibration = calibrate.apply(scored);
        Blend blend = calibration.blend();
        noteBlend(fit, blend, context.notes());
        if (validation.optimism() > 1) {
            context.notes().chose("variance factor", String.format(Locale.ROOT, "%.2f", calibration.uniformFactor()));
        }
        double[] importances = importances(fit, blend, table);
        // Far from the data: the labels' own variance, 1, on top of the most that any trial row was given.
        double farVariance = 1 + calibration.largestVarianceAmong(withHarder(scored, validation));
        Novelty novelty = new Novelty(importances, corrects ? shareBlindToDistance(fit, blend) * farVariance : 0);
        return new CalibrationStep(
                calibration,
                novelty,
                scored.labels(),
                CrossFitting.predict(scored, calibration, calibrate, context.threads()),
                importances);
    }

    private static HeldOut withHarder(HeldOut rows, Validation validation) {
        return HeldOut.concat(
                Stream.concat(Stream.of(rows), validation.harder().stream()).toList());
    }

    private static Calibration calibrate(Fit fit, HeldOut trials, boolean corrects, double optimism, boolean robust) {
        int guide = IntStream.range(0, fit.families().size())
                .filter(family -> fit.families().get(family).knowsDistance())
                .findFirst()
                .orElse(Blend.NO_GUIDE);
        Blend blend = Blend.fit(trials, guide);
        return corrects ? Calibration.fit(trials, blend, optimism, robust) : Calibration.uncorrected(blend);
    }

    private static double shareBlindToDistance(Fit fit, Blend blend) {
        return IntStream.range(0, fit.families().size())
                .filter(family -> !fit.families().get(family).knowsDistance())
                .mapToDouble(family -> blend.weights()[family])
                .sum();
    }

    static void noteConstants(TrainingTable table, Notes notes) {
        List<String> names = Arrays.stream(Feature.withRole(Feature.Role.COVARIATE, table.features()))
                .filter(table::isConstant)
                .mapToObj(feature -> table.features().get(feature).name())
                .toList();
        if (!names.isEmpty()) {
            notes.chose("constant columns", String.join(", ", names));
        }
    }

    private static double[] importances(Fit fit, Blend blend, TrainingTable table) {
        double[] sums = new double[fit.families().get(0).relevance().length];
        for (int family = 0; family < fit.families().size(); family++) {
            double[] relevance = fit.families().get(family).relevance();
            // Nothing moves a constant column's hyperparameters from where they started.
            double[] own =
                    shares(Vectors.of(relevance.length, feature -> table.isConstant(feature) ? 0 : relevance[feature]));
            double weight = blend.weights()[family];
            Arrays.setAll(sums, feature -> sums[feature] + weight * own[feature]);
        }
        return shares(sums);
    }

    static double[] shares(double[] parts) {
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
