package io.copse.partitioning.kalman;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.forecast.Shocks;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.statespace.KalmanFactor;
import io.copse.kernels.statespace.Smoother;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/** Draws a series' future errors as standard scores: over time as its filter has them, and across series as their {@link Shocks} do. */
final class Paths {
    /** Every series of a forecast asks for the same. */
    private static final AtomicReference<Shocks> LATEST = new AtomicReference<>();

    private Paths() {}

    /** At {@link SeriesFrame source} points after the last row. */
    static Matrix of(
            FittedRange range, List<Smoother> smoothers, SeriesHead head, Points queries, int draws, long seed) {
        Points clocked = head.frame().clocked(queries);
        int[] order = Indices.ascending(clocked.column(Sampling.TIME));
        Matrix covariance = range.covariance(
                smoothers, head.pooling(), head.frame().forKernel(clocked.select(order), range.origin()));
        Rows latest = range.rows()
                .select(IntStream.range(
                                Math.max(0, range.rows().count() - Shocks.PAST_ROWS),
                                range.rows().count())
                        .toArray());
        Relatives relatives = head.relatives();
        double step = relatives == null ? range.step() : relatives.step();
        long[] pastSteps = Arrays.stream(latest.points().column(Sampling.TIME))
                .mapToLong(time -> Math.round((range.origin() + time) / step))
                .toArray();
        Matrix errors = Cholesky.of(Triangle.of(covariance))
                .upper()
                .transposeTimes(shocks(seed)
                        .draw(
                                range.key(),
                                pastSteps,
                                new KalmanFactor(range.combination().lead(), latest).whiten(latest.labels()),
                                clocked.select(order).column(Sampling.TIME),
                                draws));
        Matrix scores = Matrix.zeros(order.length, draws);
        for (int at = 0; at < order.length; at++) {
            double deviation = Math.sqrt(covariance.get(at, at));
            for (int draw = 0; draw < draws; draw++) {
                scores.set(order[at], draw, errors.get(at, draw) / deviation);
            }
        }
        return scores;
    }

    /** The error of a series without rows is mostly that of its level, which lasts. */
    static Matrix ofStranger(Points queries, int draws, long seed) {
        SplittableRandom random = new SplittableRandom(Arrays.stream(queries.values())
                .mapToLong(Double::doubleToLongBits)
                .reduce(seed, Hashes::combine));
        double[] levels = Vectors.of(draws, draw -> random.nextGaussian());
        return new Matrix(
                Vectors.of(queries.count() * draws, at -> levels[at / queries.count()]), queries.count(), draws);
    }

    private static Shocks shocks(long seed) {
        return LATEST.updateAndGet(known -> known != null && known.seed() == seed ? known : new Shocks(seed));
    }
}
