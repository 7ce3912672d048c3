package io.copse.partitioning.kalman;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.drivers.OwnEffects;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.statespace.Readout;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.Covariate;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.series.SeriesColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** How much of a series its time and each of its covariates explain. */
final class Relevance {
    private static final int CURVE_ROWS = 64;

    private Relevance() {}

    /** For each feature, the variance of its curves times the number of rows. */
    static double[] of(SeriesFit fit, PreparedRows prepared, SeriesFrame frame) {
        Rows expanded = prepared.expanded();
        OwnEffects effects = prepared.effects();
        double variance = Math.pow(Spread.of(expanded.labels()).deviation(), 2);
        if (effects == null || variance == 0) {
            return of(fit.combination().lead(), fit.prepare(SeriesFit.latest(prepared.rows())), frame.kernelColumns());
        }
        int[] sampled = Indices.sample(expanded.count(), CURVE_ROWS, new SplittableRandom(0));
        Smoother smoother = new Smoother(fit.combination().lead(), fit.prepare(SeriesFit.latest(prepared.rows())));
        double[] byTime = Arrays.stream(
                        smoother.predict(prepared.rows().points().select(sampled))
                                .mean())
                .map(fit.scale()::restore)
                .toArray();
        List<LatentGaussians> parts = effects.parts(expanded.points().select(sampled), byTime);
        int calendarParts = OwnEffects.CalendarPart.values().length;
        parts.subList(0, calendarParts).forEach(part -> Vectors.addScaled(byTime, 1, part.mean()));
        SeriesColumns columns = frame.columns();
        double[] explained = new double[columns.width()];
        ToDoubleFunction<double[]> share =
                curve -> Math.pow(Spread.of(curve).deviation(), 2) / variance * expanded.count();
        explained[columns.time()] = share.applyAsDouble(byTime);
        Arrays.stream(frame.varying())
                .forEach(at -> explained[columns.covariateFeatures()[at]] =
                        share.applyAsDouble(parts.get(calendarParts + at).mean()));
        return explained;
    }

    private static double[] of(SeriesModel model, Rows rows, SeriesColumns columns) {
        double[] explained = new double[columns.width()];
        int covariates = columns.covariates().size();
        if (covariates == 0) {
            explained[columns.time()] = rows.count();
            return explained;
        }
        // The covariates' parts come last, and everything before them is a function of time.
        List<Readout.BlockRange> parts = new ArrayList<>(Decomposition.BY_TERM.parts(
                model.kernel(),
                columns.covariates().stream().map(Covariate::effectName).toList()));
        parts.add(new Readout.BlockRange(0, parts.get(0).fromBlock()));
        int[] sampled = Indices.sample(rows.count(), CURVE_ROWS, new SplittableRandom(0));
        List<Posterior> curves = new Smoother(model, rows).predict(rows.points().select(sampled), parts);
        for (int index = 0; index <= covariates; index++) {
            double deviation = Spread.of(curves.get(index).mean()).deviation();
            explained[index < covariates ? columns.covariateFeatures()[index] : columns.time()] =
                    deviation * deviation * rows.count();
        }
        return explained;
    }
}
