package io.copse.kernels.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.optimize.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridGpTest {
    private static final double[][] LINES = {{0, 1, 2, 3.5, 4, 5, 6, 8, 9}, {-3, -2, -1.5, 0, 1, 2, 3}};
    private static final int WIDTH = 7;
    private static final int CELLS = 63;

    private static double matern(int order, double distance) {
        double s = Math.sqrt(2 * order - 1) * Math.abs(distance);
        return Math.exp(-s) * (1 + (order > 1 ? s : 0) + (order > 2 ? s * s / 3 : 0));
    }

    private static double[] covariances(int order, double x, double y, int[] cells) {
        return Arrays.stream(cells)
                .mapToDouble(cell -> 1.5
                        * matern(order, (x - LINES[0][cell / WIDTH]) / 3)
                        * matern(order, (y - LINES[1][cell % WIDTH]) / 2))
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void meansAndVariancesEqualTheDenseOnes(int order) {
        SplittableRandom random = new SplittableRandom(order);
        double[] weights =
                random.doubles(CELLS, -1, 2).map(w -> w < 0 ? 0 : w + 0.2).toArray();
        double[] labels = random.doubles(CELLS, -1, 1).toArray();
        int[] seen = IntStream.range(0, CELLS).filter(cell -> weights[cell] > 0).toArray();
        double[][] dense = new double[seen.length][];
        for (int i = 0; i < seen.length; i++) {
            dense[i] = covariances(order, LINES[0][seen[i] / WIDTH], LINES[1][seen[i] % WIDTH], seen);
            dense[i][i] += 0.05 / weights[seen[i]];
        }
        RealMatrix inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(dense));

        GridGp process = new GridGp(new GridKernel(order, 1.5, 3, 2, 0.05), LINES, weights);
        GridGp.Solution solution = process.solve(labels, 1e-11);
        assertThat(solution.converged()).isTrue();
        double[] field = process.field(solution.coefficients());
        for (double x : new double[] {-2, 0, 2, 2.7, 9}) {
            for (double y : new double[] {-3, 0, 0.4, 2}) {
                double[] cross = covariances(order, x, y, seen);
                RealVector solved = new ArrayRealVector(inverse.operate(cross));
                double variance = 1.5 - solved.dotProduct(new ArrayRealVector(cross));
                assertThat(process.mean(x, y, solution.coefficients(), field))
                        .isCloseTo(solved.dotProduct(new ArrayRealVector(Indices.select(labels, seen))), within(1e-8));
                assertThat(process.exactVariance(x, y, 1e-11)).isCloseTo(variance, within(1e-8));
                assertThat(process.localVariance(x, y, -1)).isBetween(variance - 1e-10, 1.1 * variance);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void gradientEqualsFiniteDifferences(int order) {
        SplittableRandom random = new SplittableRandom(order);
        Points points = new Points(random.ints(40, 0, 6).asDoubleStream().toArray(), 20, 2);
        Rows patch = new Rows(
                points, random.doubles(20).toArray(), random.doubles(20, 0.5, 2).toArray());
        Objective loss = GridLearner.objective(List.of(patch), order, new double[4]);
        double[] logs = {0.3, 1, 0.4, -2};
        double[] gradient = new double[4];
        loss.evaluate(logs, gradient);
        for (int i = 0; i < logs.length; i++) {
            double[] moved = logs.clone();
            moved[i] += 1e-5;
            double above = loss.evaluate(moved, new double[4]);
            moved[i] -= 2e-5;
            assertThat(gradient[i]).isCloseTo((above - loss.evaluate(moved, new double[4])) / 2e-5, within(1e-6));
        }
    }
}
