package io.copse.kernels.specialist.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.specialist.lattice.GridKernel.SeparableTerm;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridGpTest {
    private static final double[][] LINES = {{0, 1, 2, 3.5, 4, 5, 6, 8, 9}, {-3, -2, -1.5, 0, 1, 2, 3}};
    private static final int WIDTH = 7;
    private static final int CELLS = 63;
    private static final double NOISE = 0.05;

    private static double matern(int order, double distance) {
        double s = Math.sqrt(2 * order - 1) * Math.abs(distance);
        return Math.exp(-s) * (1 + (order > 1 ? s : 0) + (order > 2 ? s * s / 3 : 0));
    }

    private static GridKernel kernel(int order) {
        return new GridKernel(List.of(new SeparableTerm(order, 1.2, 3, 2), new SeparableTerm(2, 0.3, 9, 20)), NOISE);
    }

    /** The posterior under {@link #kernel}, by plain algebra. */
    private record Dense(int order, double[] weights, double[] labels) {
        RealVector covariances(double x, double y, int[] cells) {
            return new ArrayRealVector(Arrays.stream(cells)
                    .mapToDouble(cell -> {
                        double across = x - LINES[0][cell / WIDTH];
                        double up = y - LINES[1][cell % WIDTH];
                        return 1.2 * matern(order, across / 3) * matern(order, up / 2)
                                + 0.3 * matern(2, across / 9) * matern(2, up / 20);
                    })
                    .toArray());
        }

        /** The mean and the variance. */
        double[] at(double x, double y, int[] cells) {
            RealMatrix among = MatrixUtils.createRealMatrix(cells.length, cells.length);
            for (int i = 0; i < cells.length; i++) {
                among.setRowVector(i, covariances(LINES[0][cells[i] / WIDTH], LINES[1][cells[i] % WIDTH], cells));
                among.addToEntry(i, i, NOISE / weights[cells[i]]);
            }
            RealVector cross = covariances(x, y, cells);
            RealVector solved = new LUDecomposition(among).getSolver().solve(cross);
            return new double[] {
                solved.dotProduct(new ArrayRealVector(Indices.select(labels, cells))), 1.5 - solved.dotProduct(cross)
            };
        }
    }

    private static Dense gappy(int order, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] weights =
                random.doubles(CELLS, -1, 2).map(w -> w < 0 ? 0 : w + 0.2).toArray();
        return new Dense(order, weights, random.doubles(CELLS, -1, 1).toArray());
    }

    @Property(tries = 12, seed = "1")
    void meansAndVariancesEqualTheDenseOnes(@ForAll @IntRange(min = 1, max = 3) int order, @ForAll long seed) {
        Dense dense = gappy(order, seed);
        int[] seen = IntStream.range(0, CELLS)
                .filter(cell -> dense.weights[cell] > 0)
                .toArray();

        GridGp process = new GridGp(kernel(order), LINES, dense.weights);
        GridGp.GridSolution solution = process.solve(dense.labels, 1e-11);

        assertThat(solution.converged()).isTrue();
        double[] field = process.field(solution.coefficients());
        for (double x : new double[] {-2, 0, 2, 2.7, 9}) {
            for (double y : new double[] {-3, 0, 0.4, 2}) {
                double[] expected = dense.at(x, y, seen);
                assertThat(process.mean(x, y, solution.coefficients(), field)).isCloseTo(expected[0], within(1e-8));
                assertThat(process.exactVariance(x, y, 1e-11)).isCloseTo(expected[1], within(1e-8));
                assertThat(process.nearby(x, y, dense.labels, GridGp.NO_HOLE).variance())
                        .isBetween(expected[1] - 1e-10, 1.1 * expected[1]);
            }
        }
    }

    @Property(tries = 30, seed = "2")
    void aHoleHidesItsCellsAndTheRestGiveTheDensePosterior(
            @ForAll @IntRange(max = CELLS - 1) int centre, @ForAll @IntRange(max = 2) int hole, @ForAll long seed) {
        Dense dense = gappy(3, seed);
        int row = centre / WIDTH;
        int column = centre % WIDTH;

        int[] cells = Neighbours.around(row, column, WIDTH, dense.weights, hole);
        GridGp.Nearby nearby =
                new GridGp(kernel(3), LINES, dense.weights).nearby(LINES[0][row], LINES[1][column], dense.labels, hole);

        assertThat(Arrays.stream(cells))
                .isNotEmpty()
                .allMatch(cell -> dense.weights[cell] > 0
                        && Math.max(Math.abs(cell / WIDTH - row), Math.abs(cell % WIDTH - column)) > hole);
        assertThat(new double[] {nearby.mean(), nearby.variance()})
                .containsExactly(dense.at(LINES[0][row], LINES[1][column], cells), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void gradientEqualsFiniteDifferences(int order) {
        SplittableRandom random = new SplittableRandom(order);
        Points points = new Points(random.ints(80, 0, 6).asDoubleStream().toArray(), 40, 2);
        Rows rows = new Rows(
                points, random.doubles(40).toArray(), random.doubles(40, 0.5, 2).toArray());
        Objective loss =
                new GridLearner(rows.select(Indices.range(9)), List.of(rows), LINES).objective(new int[] {order, 2});
        double[] logs = {0.3, 1, 0.4, 6, 4, 5, -2};
        double[] gradient = new double[logs.length];
        loss.evaluate(logs, gradient);
        for (int i = 0; i < logs.length; i++) {
            double[] moved = logs.clone();
            moved[i] += 1e-4;
            double above = loss.evaluate(moved, new double[logs.length]);
            moved[i] -= 2e-4;
            assertThat(gradient[i])
                    .isCloseTo((above - loss.evaluate(moved, new double[logs.length])) / 2e-4, within(1e-6));
        }
    }
}
