package io.copse.partitioning.kalman;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.drivers.OwnEffects;
import io.copse.kernels.forecast.Adjustment;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.series.PastRows;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** Holds each training row beside what all other rows of its series, and its drivers, predict. */
final class Anomalies {
    /** The chance that a sound series has any row flagged for its score, were its errors Gaussian. */
    private static final double FALSE_ALARM = 0.01;

    private Anomalies() {}

    static PastRows of(FittedSeries series, SeriesFrame frame) {
        FittedRange range = series.range();
        Rows rows = range.rows();
        Rows source = series.source(frame);
        SeriesModel lead = range.combination().lead();
        Smoother.LeaveOneOut others = range.smoother(0).leaveOneOut();
        IntPredicate setAside = row -> rows.weights()[row] < Math.sqrt(SeriesFit.OUTLIER_WEIGHT);
        double[] scores = Vectors.of(rows.count(), row -> {
            double noise = lead.noiseVariance() / rows.weights()[row];
            double variance = setAside.test(row)
                    ? Math.max(0, others.variance()[row] - noise) + noise * SeriesFit.OUTLIER_WEIGHT
                    : others.variance()[row];
            return (rows.labels()[row] - others.mean()[row]) / Math.sqrt(variance);
        });
        OwnEffects effects = series.effects();
        double[] gains = (effects == null
                        ? Adjustment.none(rows.count())
                        : effects.at(frame.expanded(source).points()))
                .gains();
        double[] expected = Vectors.of(
                rows.count(),
                row -> source.labels()[row]
                        + gains[row]
                                * (range.scale().restore(others.mean()[row])
                                        - range.scale().restore(rows.labels()[row])));
        double limit = Math.sqrt(2) * Erf.erfcInv(FALSE_ALARM / rows.count());
        int[] order = Indices.ascending(source.points().column(Sampling.TIME));
        boolean[] unusual = new boolean[order.length];
        IntStream.range(0, order.length)
                .forEach(at -> unusual[at] = setAside.test(order[at]) || Math.abs(scores[order[at]]) > limit);
        return new PastRows(
                series.key(),
                source.points().select(order).column(Sampling.TIME),
                Indices.select(source.labels(), order),
                Indices.select(expected, order),
                Indices.select(scores, order),
                unusual);
    }
}
