package io.copse.partitioning.kalman;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.forecast.Backtest;
import io.copse.kernels.forecast.Pooling;
import io.copse.kernels.temporal.Structure;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.settings.BlendText;
import io.copse.partitioning.settings.FitContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What the backtests of a table's series teach, and the trials that its summary reports. */
record RollingOrigins(Pooling pooling, Validation validation) {
    /** @param combined false for a kernel that was given, which keeps its posterior's own variance */
    static RollingOrigins of(List<Backtest> tests, boolean combined, FitContext context) {
        boolean calibrate = combined && context.settings().calibrate();
        Pooling pooling = Pooling.learn(tests, calibrate);
        List<HeldOut> trials = new ArrayList<>(List.of(HeldOut.of(new double[0], new double[0], new double[0])));
        for (Pooling.Trials part : Pooling.crossFit(tests, calibrate)) {
            trials.add(HeldOut.of(
                    part.labels(),
                    part.predicted().mean(),
                    Vectors.of(part.labels().length, part.predicted()::totalVariance)));
        }
        HeldOut heldOut = HeldOut.concat(trials);
        long farthest = Math.round(tests.stream()
                .flatMapToDouble(test -> Arrays.stream(test.steps()))
                .max()
                .orElse(0));
        context.notes()
                .chose(
                        TrainingSummary.ROLLING_ORIGINS,
                        heldOut.count() == 0
                                ? "none, for want of rows"
                                : String.format(
                                        Locale.ROOT,
                                        "%,d forecasts of %,d series, up to %,d steps ahead",
                                        heldOut.count(),
                                        tests.size(),
                                        farthest));
        List<Structure> used = tests.stream()
                .flatMap(test -> test.forecasts().keySet().stream())
                .distinct()
                .sorted()
                .toList();
        double total = used.stream().mapToDouble(pooling::weight).sum();
        if (used.size() > 1) {
            context.notes()
                    .chose(
                            "blend",
                            BlendText.ofAll(
                                    used.stream()
                                            .map(structure -> structure.name().toLowerCase(Locale.ROOT))
                                            .toList(),
                                    used.stream()
                                            .mapToDouble(structure -> pooling.weight(structure) / total)
                                            .toArray()));
        }
        if (calibrate) {
            context.notes()
                    .chose(
                            "variance factor",
                            String.format(
                                    Locale.ROOT,
                                    "%.2f at the first step, %.2f at the farthest",
                                    pooling.varianceFactor(1),
                                    pooling.varianceFactor(pooling.farthest())));
        }
        double independent = tests.stream().mapToDouble(Backtest::independent).sum();
        return new RollingOrigins(
                pooling, calibrate ? Validation.ofForecasts(heldOut, independent) : Validation.toScore(heldOut));
    }
}
