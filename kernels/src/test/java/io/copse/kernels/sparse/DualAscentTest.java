package io.copse.kernels.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DualAscentTest {
    private static final int ROWS = 60;
    private static final int WIDTH = 12;
    private static final double PRECISION = 2;

    static SparseRows randomRows(int count, int width, SplittableRandom random) {
        SparseRows.Builder rows = new SparseRows.Builder();
        for (int row = 0; row < count; row++) {
            for (int key = 0; key < width; key++) {
                rows.add(key, random.nextInt(3) == 0 ? random.nextDouble() * (1 + 3.0 / (1 + key)) / 4 : 0);
            }
            rows.endRow();
        }
        return rows.build();
    }

    static double[][] dense(SparseRows rows, int width) {
        double[][] dense = new double[rows.count()][width];
        IntStream.range(0, dense.length).forEach(row -> rows.addTo(dense[row], 1, row));
        return dense;
    }

    /** The loss is strictly convex, so that is its minimum. */
    @ParameterizedTest
    @EnumSource(
            value = Objective.class,
            names = {"SQUARED_ERROR", "LOGISTIC"})
    void noFiniteDifferenceOfTheDenseLossLeadsDownhill(Objective objective) {
        for (int seed = 0; seed < 5; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            SparseRows rows = randomRows(ROWS, WIDTH, random);
            double[][] dense = dense(rows, WIDTH);
            double[] labels = Vectors.of(ROWS, row -> dense[row][0] + random.nextDouble() > 0.7 ? 1 : 0);
            double[] weights = Vectors.of(ROWS, row -> row % 7 == 0 ? 0 : random.nextDouble(0.5, 2));
            double half = objective == Objective.LOGISTIC ? 0.5 : 0;
            double usual = objective.link((Vectors.dot(labels, weights) + half)
                    / (Arrays.stream(weights).sum() + 2 * half));
            ToDoubleFunction<double[]> loss = at -> IntStream.range(0, ROWS)
                            .mapToDouble(row -> weights[row]
                                    * objective.loss(
                                            labels[row], objective.mean(at[WIDTH] + Vectors.dot(dense[row], at))))
                            .sum()
                    + PRECISION
                            / 2
                            * (Vectors.dot(Arrays.copyOf(at, WIDTH), at)
                                    + Math.pow(at[WIDTH] - usual, 2) / DualAscent.INTERCEPT_VARIANCE);

            // The parts take turns at the rows, and each sees the others' as weightless.
            int parts = 1 + seed % 3;
            double[] fitted = new DualAscent(rows, labels, weights, objective, PRECISION).start(WIDTH);
            double[] duals = new double[ROWS];
            for (int round = 0; round < 200; round++) {
                double[] before = fitted.clone();
                for (int part = 0; part < parts; part++) {
                    int own = part;
                    Vectors.addScaled(
                            fitted,
                            1,
                            new DualAscent(
                                            rows,
                                            labels,
                                            Vectors.of(ROWS, row -> row % parts == own ? weights[row] : 0),
                                            objective,
                                            PRECISION)
                                    .improve(before, duals, parts, 3, round));
                }
            }

            assertThat(fitted[0]).isGreaterThan(0.3);
            for (int key = 0; key <= WIDTH; key++) {
                double[] step = new double[WIDTH + 1];
                step[key] = 1e-5;
                assertThat((loss.applyAsDouble(Vectors.plus(fitted, 1, step))
                                        - loss.applyAsDouble(Vectors.plus(fitted, -1, step)))
                                / 2e-5)
                        .isCloseTo(0, within(1e-3));
            }
        }
    }
}
