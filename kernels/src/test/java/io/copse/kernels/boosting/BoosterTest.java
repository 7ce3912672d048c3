package io.copse.kernels.boosting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.junit.jupiter.api.Test;

class BoosterTest {
    private static final int[] BINS = {16, 16, 16, 16};

    private static Rows rows(int count, long seed, ToDoubleFunction<double[]> mean, double noise) {
        SplittableRandom random = new SplittableRandom(seed);
        Points points = new Points(random.doubles(4L * count).toArray(), count, 4);
        return Rows.unweighted(
                points,
                Vectors.of(
                        count,
                        row -> mean.applyAsDouble(points.select(new int[] {row}).values())
                                + noise * random.nextGaussian()));
    }

    @Test
    void aTreesValuesAreThoseOfTheDenseGp() {
        SplittableRandom random = new SplittableRandom(1);
        int[] leaves = random.ints(25, 0, 16).toArray();
        double[] labels = random.doubles(25).toArray();
        double[] weights = random.doubles(25, 0.5, 2).toArray();
        double[] sums = new double[32];
        double[][] noisy = new double[25][25];
        for (int row = 0; row < 25; row++) {
            sums[2 * leaves[row]] += weights[row] * labels[row];
            sums[2 * leaves[row] + 1] += weights[row];
            for (int other = 0; other < 25; other++) {
                noisy[row][other] = covariance(leaves[row], leaves[other]) + (row == other ? 1 / weights[row] : 0);
            }
        }
        double[] alphas = new org.apache.commons.math3.linear.LUDecomposition(new Array2DRowRealMatrix(noisy))
                .getSolver()
                .solve(new ArrayRealVector(labels))
                .toArray();
        double[] dense = Vectors.of(
                16,
                leaf -> IntStream.range(0, 25)
                        .mapToDouble(row -> covariance(leaf, leaves[row]) * alphas[row])
                        .sum());
        assertThat(ObliviousTree.posteriorMeans(sums, 3)).containsExactly(dense, within(1e-10));
    }

    /** A third for the root and for each leading split that two leaves share. */
    private static double covariance(int leaf, int other) {
        return (1 + Math.min(4, Integer.numberOfTrailingZeros(leaf ^ other))) / 3.0;
    }

    @Test
    void eachSplitIsTheBestThatAPlainSearchFinds() {
        for (int seed = 0; seed < 10; seed++) {
            Rows rows = rows(300, seed, x -> x[0] * x[1] + (x[2] > 0.8 ? 1 : 0), 0.3);
            Bins bins = Bins.of(rows.points(), BINS);
            int[][] binned = IntStream.range(0, 4)
                    .mapToObj(column -> Arrays.stream(rows.points().column(column))
                            .mapToInt(value -> (int) Arrays.stream(bins.borders()[column])
                                    .filter(border -> border < value)
                                    .count())
                            .toArray())
                    .toArray(int[][]::new);
            Residuals residuals = new Residuals(
                    rows,
                    bins.bin(rows.points()),
                    new TreeSum(Objective.SQUARED_ERROR, 0, new int[0], new double[0], List.of()));
            ObliviousTree tree =
                    new SplitSearch(residuals, bins, 4, 300, 2).choose(Indices.range(300), Indices.range(4));
            int[] nodes = new int[300];
            for (int level = 0; level < 4; level++) {
                double best = 0;
                for (int column = 0; column < 4; column++) {
                    for (int border = 0; border < bins.borders()[column].length; border++) {
                        int[] split = split(nodes, binned[column], border);
                        boolean isNew = Arrays.stream(split).distinct().count()
                                > Arrays.stream(nodes).distinct().count();
                        best = isNew ? Math.max(best, gain(split, rows.labels())) : best;
                    }
                }
                nodes = split(nodes, binned[tree.columns()[level]], tree.borders()[level]);
                assertThat(gain(nodes, rows.labels())).isGreaterThan(best - 1e-3);
            }
        }
    }

    private static int[] split(int[] nodes, int[] binned, int border) {
        return IntStream.range(0, nodes.length)
                .map(row -> 2 * nodes[row] + (binned[row] > border ? 1 : 0))
                .toArray();
    }

    private static double gain(int[] nodes, double[] labels) {
        return Arrays.stream(nodes)
                .distinct()
                .mapToDouble(node -> {
                    int[] members = IntStream.range(0, nodes.length)
                            .filter(row -> nodes[row] == node)
                            .toArray();
                    return Math.pow(
                                    Arrays.stream(Indices.select(labels, members))
                                            .sum(),
                                    2)
                            / (members.length + 2);
                })
                .sum();
    }

    @Test
    void aSumFindsAProductAndStopsOnNoise() {
        Rows rows = rows(1500, 1, x -> Math.exp(x[0] + x[1] - 1), 0.1);
        Bins bins = Bins.of(rows.points(), BINS);
        Rows heldOut = rows(500, 2, x -> Math.exp(x[0] + x[1] - 1), 0.1);
        double[] errors = Booster.grow(
                        new BoostingPlan(1, 0.2, 400, Objective.POISSON, new int[0]), bins, rows, heldOut, 1)
                .errors();
        assertThat(Math.sqrt(errors[errors.length - 1] * 2 / 500)).isLessThan(0.115);
        assertThat(Booster.grow(
                                new BoostingPlan(4, 0.1, 400, Objective.SQUARED_ERROR, new int[0]),
                                bins,
                                rows(1500, 1, x -> 0, 1),
                                rows(500, 2, x -> 0, 1),
                                1)
                        .sum()
                        .stages())
                .isLessThan(100);
    }

    @Test
    void aRowGetsTheSameSumAloneAndInABatch() {
        Rows rows = rows(301, 1, x -> x[0] * x[1] + x[3], 0.1);
        Bins bins = Bins.of(rows.points(), new int[] {128, 128, 3, 128});
        TreeSum sum = Booster.grow(
                        new BoostingPlan(8, 0.1, 31, Objective.SQUARED_ERROR, new int[] {3}), bins, rows, rows, 1)
                .sum();
        assertThat(Vectors.of(rows.count(), row -> {
                    Points alone = rows.points().select(new int[] {row});
                    return sum.predict(alone, bins.bin(alone))[0];
                }))
                .containsExactly(sum.predict(rows.points(), bins.bin(rows.points())));
    }
}
