package io.copse.kernels.drivers;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Grows {@link PooledTrees} for drivers that have none.
 *
 * @param fits each series' linear coefficients, as {@link BlockRegression} gives them
 */
record PooledTreeLearner(Drivers drivers, List<DrivenRows> series, List<double[][]> fits, long seed) {
    private static final int MOST_ROWS = 65_536;
    private static final int SHARE_STEPS = 8;
    private static final double SHARE_TOLERANCE = 0.1;

    PooledTrees learn(DriverLearner.Grower grower, boolean tempers) {
        List<Points> features = series.stream()
                .map(own -> drivers.features()
                        .of(
                                own.rows().points(),
                                own.design(),
                                own.baseline(),
                                own.baseline().centres().length))
                .toList();
        Rows all = Rows.concat(IntStream.range(0, series.size())
                .mapToObj(at -> series.get(at).rows().at(features.get(at)))
                .toList());
        int[] kept = Indices.sample(all.count(), MOST_ROWS, new SplittableRandom(seed));
        Points points = all.points().select(kept);
        int[] folds = Indices.select(
                series.stream()
                        .flatMapToInt(own -> Arrays.stream(own.blocks().folds()))
                        .toArray(),
                kept);
        double[] weights = joined(
                kept,
                at -> drivers.linear().working(series.get(at), fits.get(at)).weights());
        FoldTrees.Training mending = FoldTrees.Training.of(
                Objective.SQUARED_ERROR, points, byFold(kept, this::residuals), weights, folds, seed);
        FoldTrees interactions = FoldTrees.of(mending, grower.apply(mending));
        if (!tempers) {
            return new PooledTrees(interactions, FoldTrees.NONE, 0);
        }
        double[] effects = joined(kept, at -> ofCovariates(at, BlockRegression.WHOLE));
        List<double[]> levels = NeighbourLevels.of(
                series,
                IntStream.range(0, series.size())
                        .mapToObj(at -> series.get(at).effects(fits.get(at)[BlockRegression.WHOLE]))
                        .toList());
        FoldTrees.Training replacing = FoldTrees.Training.of(
                drivers.multiplies() ? Objective.POISSON : Objective.SQUARED_ERROR,
                points,
                byFold(kept, (at, fold) -> withoutCovariates(at, fold, levels.get(at))),
                Vectors.of(
                        kept.length,
                        row -> weights[row] / (drivers.multiplies() ? DrivenRows.factor(effects[row]) : 1)),
                folds,
                seed);
        FoldTrees alone = FoldTrees.of(replacing, grower.apply(replacing));
        double share = alone.stages() == 0
                ? 0
                : bestShare(
                        levels,
                        heldOut(new PooledTrees(interactions, FoldTrees.NONE, 0)),
                        heldOut(new PooledTrees(FoldTrees.NONE, alone, 1)));

        return new PooledTrees(share == 1 ? FoldTrees.NONE : interactions, share == 0 ? FoldTrees.NONE : alone, share);
    }

    private double[] residuals(int at, int fold) {
        DrivenRows own = series.get(at);
        return own.residuals(own.expected(own.effects(fits.get(at)[fold])));
    }

    /** The labels beside what their block's level and the calendar alone expect. */
    private double[] withoutCovariates(int at, int fold, double[] levels) {
        DrivenRows own = series.get(at);
        double[] expected = own.expected(levels, own.effects(fits.get(at)[fold]));
        double[] values = own.values();
        double[] effects = ofCovariates(at, fold);
        return Vectors.of(
                own.count(),
                row -> own.multiplies()
                        ? values[row] / expected[row] * DrivenRows.factor(effects[row])
                        : values[row] - expected[row] + effects[row]);
    }

    private double[] ofCovariates(int at, int fit) {
        return series.get(at).effects(drivers.linear().only(DriverTerms.Column::isOfCovariate, fits.get(at)[fit]));
    }

    private List<double[]> heldOut(PooledTrees trees) {
        Drivers with = drivers.with(trees, NoiseCurve.LEVEL);
        return IntStream.range(0, series.size())
                .mapToObj(at -> with.everyEffect(series.get(at), fits.get(at)))
                .toList();
    }

    /**
     * An even blend is hard to beat, and levels that were fitted under the linear effects favour those. So this is the share nearest to a
     * half that does about as well as the best.
     */
    private double bestShare(List<double[]> levels, List<double[]> mended, List<double[]> alone) {
        double[] losses = Vectors.of(
                SHARE_STEPS + 1,
                step -> IntStream.range(0, series.size())
                        .mapToDouble(at -> {
                            DrivenRows own = series.get(at);
                            double[] effects = Vectors.plus(
                                    mended.get(at),
                                    (double) step / SHARE_STEPS,
                                    Vectors.plus(alone.get(at), -1, mended.get(at)));
                            double[] errors = Vectors.plus(own.values(), -1, own.expected(levels.get(at), effects));
                            return Vectors.dot(
                                    own.rows().weights(), Vectors.of(errors.length, row -> errors[row] * errors[row]));
                        })
                        .sum());
        double least = Arrays.stream(losses).min().orElseThrow();
        return IntStream.rangeClosed(0, SHARE_STEPS)
                .filter(step -> !(losses[step] > (1 + SHARE_TOLERANCE) * least))
                .mapToObj(step -> (double) step / SHARE_STEPS)
                .min(Comparator.comparingDouble(share -> Math.abs(share - 0.5)))
                .orElseThrow();
    }

    private double[][] byFold(int[] kept, BiFunction<Integer, Integer, double[]> ofSeries) {
        return IntStream.range(0, BlockRegression.FOLDS)
                .mapToObj(fold -> joined(kept, at -> ofSeries.apply(at, fold)))
                .toArray(double[][]::new);
    }

    private double[] joined(int[] kept, IntFunction<double[]> ofSeries) {
        return Indices.select(
                IntStream.range(0, series.size())
                        .mapToObj(ofSeries)
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                kept);
    }
}
