package io.copse.kernels.boosting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoostingRoundTest {
    private static final int[] FINE = {Bins.MOST_BINS, Bins.MOST_BINS, Bins.MOST_BINS, Bins.MOST_BINS};
    private static final BoostingPlan PLAN = new BoostingPlan(3, 1, 10, Objective.SQUARED_ERROR, new int[0]);
    private static final TreeSum NONE =
            new TreeSum(Objective.SQUARED_ERROR, new double[1], new int[0], new double[0], List.of());

    private final SplittableRandom random = new SplittableRandom(1);
    private final Points points = new Points(random.doubles(4 * 6000).toArray(), 6000, 4);
    private final Bins bins = Bins.of(points, FINE, 4);

    private BinnedPart part(int[] rows, double[] labels) {
        return BinnedPart.of(Rows.unweighted(points, labels).select(rows), new long[rows.length], bins, NONE);
    }

    /** A step of 1 where the first three features all exceed their borders. */
    private double[] box(double noise) {
        return Vectors.of(
                points.count(),
                row -> (points.get(row, 0) > 0.3 && points.get(row, 1) > 0.5 && points.get(row, 2) > 0.6 ? 1 : 0)
                        + noise * random.nextGaussian());
    }

    private double[] predict(TreeSum sum) {
        return sum.predict(points, bins.bin(points));
    }

    private double squaredError(TreeSum sum, double[] labels) {
        double[] errors = Vectors.plus(labels, -1, predict(sum));
        return Vectors.dot(errors, errors);
    }

    @Test
    void directionsSurviveTheMeanOfUnlikePartsAndMovedBorders() {
        double[] labels = Vectors.of(
                points.count(),
                row -> Math.sin(9 * points.get(row, 0)) * Math.cos(7 * points.get(row, 1) + 5 * points.get(row, 2)));
        int[] directions = {1, -1, 0, 0};
        BoostingRound round = new BoostingRound(
                new BoostingPlan(6, 0.5, 20, Objective.SQUARED_ERROR, 1, new int[0], directions), bins, 4, 2, false);
        BinnedPart whole = part(IntStream.range(0, 6000).toArray(), labels);
        TreeSum shapes = round.propose(whole, new double[6000], 20, 2000, 1);
        TreeSum mean = round.average(
                shapes,
                round.refit(part(IntStream.range(0, 100).toArray(), labels), new double[100], shapes)
                        .plus(round.refit(part(IntStream.range(100, 400).toArray(), labels), new double[300], shapes)));
        BorderShifts shifts = new BorderShifts(mean, bins, 4);
        TreeSum sum = shifts.shifted(shifts.measure(whole, predict(mean)));

        double[] before = predict(sum);
        for (int dimension = 0; dimension < 2; dimension++) {
            Points moved = new Points(points.values().clone(), points.count(), 4);
            for (int row = 0; row < moved.count(); row++) {
                moved.set(row, dimension, points.get(row, dimension) + directions[dimension] * random.nextDouble(0.1));
            }
            double[] changes = Vectors.plus(sum.predict(moved, bins.bin(moved)), -1, before);
            assertThat(Arrays.stream(changes).min().orElseThrow()).isZero();
            assertThat(Arrays.stream(changes).max().orElseThrow()).isPositive();
        }
    }

    @Test
    void theGridsTogetherCutEvenlyAndFinely() {
        double[] borders = IntStream.range(0, 4)
                .mapToObj(grid -> bins.borders()[4 * grid])
                .flatMapToDouble(Arrays::stream)
                .sorted()
                .toArray();
        assertThat(borders.length).isGreaterThan(500);
        assertThat(IntStream.range(1, borders.length)
                        .mapToDouble(at -> borders[at] - borders[at - 1])
                        .max()
                        .orElseThrow())
                .isLessThan(0.006);
        assertThat(IntStream.range(0, borders.length)
                        .mapToDouble(at -> bins.borders()[at % 4 * 4][at / 4])
                        .toArray())
                .isEqualTo(borders);
    }

    @Test
    void aRevisedSplitIsTheBestGivenTheOthers() {
        double[] labels = box(0.3);
        BinnedPart all = part(Indices.range(points.count()), labels);
        ObliviousTree tree = new SplitSearch(
                        all.residuals(Objective.SQUARED_ERROR, new double[labels.length]), bins, 3, labels.length, 2)
                .chooseAndRevise(Indices.range(labels.length), Indices.range(4), bins.grids(4), level -> 0);
        assertThat(Arrays.stream(tree.columns()).map(column -> column % 4)).containsExactlyInAnyOrder(0, 1, 2);
        for (int column : bins.grids(4)[tree.columns()[2]]) {
            for (int border = 0; border < bins.borders()[column].length; border++) {
                assertThat(merit(
                                new int[] {tree.columns()[0], tree.columns()[1], column},
                                new int[] {tree.borders()[0], tree.borders()[1], border},
                                labels))
                        .isLessThan(merit(tree.columns(), tree.borders(), labels) + 1e-2);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {63, 64, 65, 1501})
    void aSearchOnSomeRowsIsThatOnAPartOfThemAlone(int count) {
        double[] labels = box(0.3);
        int[] rows = Booster.spreadSample(labels.length, count, random);
        ObliviousTree among = searched(part(Indices.range(labels.length), labels), rows);
        ObliviousTree alone = searched(part(rows, labels), Indices.range(count));
        assertThat(among.columns()).hasSize(8).isEqualTo(alone.columns());
        assertThat(among.borders()).isEqualTo(alone.borders());
    }

    private ObliviousTree searched(BinnedPart part, int[] rows) {
        return new SplitSearch(
                        part.residuals(Objective.SQUARED_ERROR, new double[part.count()]), bins, 8, rows.length, 2)
                .chooseAndRevise(rows, Indices.range(4), bins.grids(4), level -> Double.NEGATIVE_INFINITY);
    }

    private double merit(int[] columns, int[] borders, double[] labels) {
        double[] sums = new double[8];
        double[] counts = new double[8];
        for (int row = 0; row < labels.length; row++) {
            int leaf = 0;
            for (int level = 0; level < 3; level++) {
                leaf = 2 * leaf
                        + (points.get(row, columns[level] % 4) > bins.borders()[columns[level]][borders[level]]
                                ? 1
                                : 0);
            }
            sums[leaf] += labels[row];
            counts[leaf]++;
        }
        return IntStream.range(0, 8)
                .mapToDouble(leaf -> sums[leaf] * sums[leaf] / (counts[leaf] + 2))
                .sum();
    }

    @Test
    void theLeavesThatPartsAverageAreThoseOfAllRows() {
        double[] labels = box(0.5);
        BoostingRound round = new BoostingRound(PLAN, bins, 4, 3, true);
        TreeSum shapes =
                NONE.with(List.of(new ObliviousTree(new int[] {0, 1, 2}, new int[] {38, 63, 76}, new float[8])));
        ExactSums total = Arrays.stream(Indices.group(
                        IntStream.range(0, labels.length).map(row -> row % 3).toArray(), 3))
                .map(rows -> round.refit(part(rows, labels), new double[rows.length], shapes))
                .reduce(new ExactSums(0), ExactSums::plus);
        double[] predicted = predict(round.average(shapes, total));
        Map<Double, Double> means = IntStream.range(0, labels.length)
                .boxed()
                .collect(Collectors.groupingBy(row -> predicted[row], Collectors.averagingDouble(row -> labels[row])));
        assertThat(means)
                .hasSize(8)
                .allSatisfy((value, mean) -> assertThat(value).isCloseTo(mean, within(0.01)));
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void aMisplacedBorderMovesToWhereTheErrorIsLeast(int offset) {
        double[] labels = box(0.05);
        float[] values = {0, 0, 0, 0, 0, 0, 0, 1};
        int[] near = IntStream.range(0, 3)
                .map(column -> -Arrays.binarySearch(bins.borders()[column], new double[] {0.3, 0.5, 0.6}[column]) - 1)
                .toArray();
        TreeSum sum = NONE.with(List.of(
                new ObliviousTree(new int[] {0, 1, 2}, new int[] {near[0] + offset, near[1], near[2] - 1}, values)));
        BinnedPart all = part(Indices.range(labels.length), labels);
        BorderShifts shifts = new BorderShifts(sum, bins, 4);
        TreeSum once = shifts.shifted(shifts.measure(all, predict(sum)));
        BorderShifts again = new BorderShifts(once, bins, 4);
        TreeSum shifted = again.shifted(again.measure(all, predict(once)));
        double least = Arrays.stream(bins.grids(4)[0])
                .boxed()
                .flatMapToDouble(column -> IntStream.range(near[0] - 3, near[0] + 3)
                        .mapToDouble(border -> {
                            ObliviousTree moved = shifted.trees.get(0);
                            return squaredError(
                                    NONE.with(List.of(new ObliviousTree(
                                            new int[] {column, moved.columns()[1], moved.columns()[2]},
                                            new int[] {border, moved.borders()[1], moved.borders()[2]},
                                            values))),
                                    labels);
                        }))
                .min()
                .orElseThrow();
        assertThat(squaredError(shifted, labels)).isLessThan(least + 1e-9).isLessThan(squaredError(sum, labels) - 3);
        assertThat(all.scoresAfter(predict(sum), shifted.changeFrom(sum)))
                .containsExactly(predict(shifted), within(1e-9));
    }
}
