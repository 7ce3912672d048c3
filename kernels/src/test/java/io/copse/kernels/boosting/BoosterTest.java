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
import java.util.function.Supplier;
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
                    new TreeSum(Objective.SQUARED_ERROR, new double[1], new int[0], new double[0], List.of()));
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
    void aSoftmaxsLeafSumsAreTheDerivativesOfItsLoss() {
        Rows rows = rows(50, 1, x -> (int) (3 * x[0]), 0);
        BinnedRows binned = Bins.of(rows.points(), BINS).bin(rows.points());
        double[] scores = new SplittableRandom(2).doubles(150).toArray();
        ObliviousTree shape = new ObliviousTree(new int[] {1}, new int[] {7}, new float[0]);
        Supplier<Residuals> start = () -> new Residuals(
                Objective.SOFTMAX, binned, rows.labels(), rows.weights(), Objective.SOFTMAX.means(scores, 3));
        double[] sums = start.get().sumByLeaf(shape);
        float step = 1f / 1024;
        for (int at = 0; at < 6; at++) {
            double[] losses = new double[3];
            for (int side = 0; side < 3; side++) {
                float[] values = new float[6];
                values[at] = (side - 1) * step;
                Residuals moved = start.get();
                moved.enter(shape);
                moved.add(values);
                losses[side] = moved.error();
            }
            assertThat(sums[2 * at]).isCloseTo((losses[0] - losses[2]) / 2 / step, within(1e-5));
            assertThat(sums[2 * at + 1]).isCloseTo((losses[0] - 2 * losses[1] + losses[2]) / step / step, within(1e-4));
        }
    }

    @Test
    void oneSumLearnsManyClassesAndPredictsWhatItWasJudgedBy() {
        ToDoubleFunction<double[]> cell = x -> 3 * (int) (3 * x[0]) + (int) (3 * x[1]);
        Rows rows = rows(1500, 1, cell, 0);
        Rows heldOut = rows(300, 2, cell, 0);
        Bins bins = Bins.of(rows.points(), new int[] {128, 128, 16, 16});
        Booster.BoostingPath path =
                Booster.grow(new BoostingPlan(4, 0.3, 80, Objective.SOFTMAX, 9, new int[] {0}), bins, rows, heldOut, 1);
        double[] predicted = path.sum().predict(heldOut.points(), bins.bin(heldOut.points()));
        double loss = -IntStream.range(0, 300)
                .mapToDouble(row -> Math.log(predicted[300 * ((int) heldOut.labels()[row]) + row]))
                .sum();
        assertThat(loss)
                .isCloseTo(path.errors()[path.errors().length - 1], within(1e-6))
                .isLessThan(0.15 * 300);
    }

    @Test
    void aRowGetsTheSameClassScoresAloneAndInABatch() {
        Rows rows = rows(301, 1, x -> (int) (3 * x[0] * x[1] + x[2]), 0);
        Bins bins = Bins.of(rows.points(), BINS);
        TreeSum sum = Booster.grow(new BoostingPlan(8, 0.1, 11, Objective.SOFTMAX, 4, new int[0]), bins, rows, rows, 1)
                .sum();
        assertThat(Vectors.of(4 * rows.count(), at -> {
                    Points alone = rows.points().select(new int[] {at % rows.count()});
                    return sum.scores(alone, bins.bin(alone))[at / rows.count()];
                }))
                .containsExactly(sum.scores(rows.points(), bins.bin(rows.points())));
    }

    @Test
    void averagedTreesGiveTheWeightedSumOfTheRowsThatTheyStandFor() {
        Rows rows = rows(400, 1, x -> x[0] * x[1] + x[2] * x[3], 0.05);
        Bins bins = Bins.of(rows.points(), BINS);
        BinnedRows binned = bins.bin(rows.points());
        TreeSum sum = Booster.grow(
                        new BoostingPlan(3, 0.2, 30, Objective.SQUARED_ERROR, new int[] {3}), bins, rows, rows, 1)
                .sum();
        boolean[] replaced = {true, false, true, false};
        double[] weights = {0.7, -0.2, 0.5};
        double[] plain = new double[400];
        for (int other = 0; other < 3; other++) {
            int[] same = new int[400];
            Arrays.fill(same, other);
            Vectors.addScaled(
                    plain,
                    weights[other],
                    sum.scores(
                            rows.points(),
                            binned.replaced(replaced, bins.bin(rows.points().select(same)))));
        }
        TreeSum averaged = sum.averaged(replaced, bins.bin(rows.points().select(Indices.range(3))), weights);
        assertThat(Vectors.plus(
                        sum.without(replaced).scores(rows.points(), binned), 1, averaged.scores(rows.points(), binned)))
                .containsExactly(plain, within(1e-5));
    }

    @Test
    void fineBinsCutTheWidestGapHoweverFewRowsLieBeyondIt() {
        Points points = new Points(Vectors.of(5000, row -> row < 4999 ? row : 9000), 5000, 1);
        assertThat(Bins.of(points, new int[] {128}).borders()[0]).endsWith((4998 + 9000) / 2.0);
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
