package io.copse.kernels.specialist.exactmatern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.SpatialOracle;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients;
import io.copse.kernels.specialist.shared.solve.VecchiaPreconditioner;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class IterativeGpTest {
    private static final Points QUERIES = SpatialOracle.uniform(20, 2, 2);

    private static ProductMatern kernel(int degree, int dimensions) {
        return new ProductMatern(degree, 1.3, Arrays.copyOf(new double[] {0.3, 0.5, 0.4}, dimensions), 0.05);
    }

    @ParameterizedTest
    @CsvSource({"1, 2, LINEAR", "2, 0, LINEAR", "2, 1, CONSTANT", "3, 1, NONE"})
    void matchesTheDenseGp(int dimensions, int degree, Trend trend) {
        ProductMatern kernel = kernel(degree, dimensions);
        Rows rows = SpatialOracle.rows(200, dimensions, 1);
        Points queries = SpatialOracle.uniform(20, dimensions, 2);
        BinaryWriter out = new BinaryWriter();
        IterativeGp.fit(kernel, trend, rows, 3).write(out);
        IterativeGp gp = IterativeGp.read(kernel, trend, rows, new BinaryReader(out.toBytes()), true);

        SpatialOracle oracle = Definitions.oracle(kernel, trend, rows, queries);
        oracle.assertPredicts(gp.predict(queries), 1e-6);
        oracle.assertCovariance(gp.covariance(queries), 1e-5);
        assertThat(gp.loss()).isCloseTo(oracle.loss(), within(2.0));
        assertThat(gp.warnings()).isEmpty();
    }

    @Test
    void theNearestRowsOverstateAVarianceOnlyALittle() {
        Rows rows = SpatialOracle.rows(300, 2, 1);
        SpatialOracle oracle = Definitions.oracle(kernel(0, 2), Trend.LINEAR, rows, QUERIES);
        Posterior found = IterativeGp.fit(kernel(0, 2), Trend.LINEAR, rows, 3).predict(QUERIES);
        assertThat(found.mean()).containsExactly(oracle.mean(), within(1e-6));
        for (int query = 0; query < QUERIES.count(); query++) {
            assertThat(found.variance()[query] / oracle.variance(query)).isBetween(1 - 1e-6, 1.15);
        }
    }

    @ParameterizedTest
    @EnumSource(Trend.class)
    void leaveOneOutIsExactWhenAllRowsAreNearest(Trend trend) {
        Rows rows = SpatialOracle.rows(IterativeGp.NEAREST_ROWS + 1, 2, 1);
        Posterior found = IterativeGp.fit(kernel(1, 2), trend, rows, 3).leaveOneOut(Indices.range(rows.count()));
        Definitions.oracle(kernel(1, 2), trend, rows, QUERIES).assertLeavesOut(found, 1e-6);
    }

    /** With few predecessors the preconditioner is poor, so that the quadrature has much to make up. */
    @Test
    void theLogDeterminantIsUnbiased() {
        ProductMatern kernel = kernel(0, 2);
        Rows drawn = SpatialOracle.rows(100, 2, 1);
        Rows rows = new Rows(drawn.points(), new double[100], drawn.weights());
        VecchiaPreconditioner poor = new VecchiaPreconditioner(
                IntStream.range(0, 100).mapToObj(row -> new int[] {row}).toArray(int[][]::new),
                stencil -> kernel.labelCovariance(rows, stencil));
        Matrix probes = poor.draw(400, 3);
        ConjugateGradients solve = new Cell(rows, Trend.NONE).solve(kernel, poor, probes, 1e-6);
        double ratio = IntStream.range(0, 400)
                .mapToDouble(solve::logDeterminantRatio)
                .average()
                .orElseThrow();
        double exact = 2 * Definitions.oracle(kernel, Trend.NONE, rows, QUERIES).loss() - 100 * Math.log(2 * Math.PI);
        assertThat(ratio).isLessThan(-100);
        assertThat(poor.logDeterminant() + ratio).isCloseTo(exact, within(4.0));
    }

    @Test
    void theScoreMatchesFiniteDifferencesOfTheDenseLikelihood() {
        Rows rows = SpatialOracle.rows(60, 2, 1);
        ProductMatern kernel = kernel(1, 2);
        FisherScoring scoring = new FisherScoring(rows, Trend.LINEAR, 0.01, false, 3);
        double[] gradient = scoring.score(kernel, 4000, 1e-6).gradient();
        for (int move = 0; move < gradient.length; move++) {
            double[] losses = new double[2];
            for (int side = 0; side < 2; side++) {
                double[] moved = new double[gradient.length];
                moved[move] = side == 0 ? -1e-3 : 1e-3;
                losses[side] = Definitions.oracle(scoring.kernelAt(kernel, moved), Trend.LINEAR, rows, QUERIES)
                        .loss();
            }
            // The traces are Monte Carlo estimates, with a standard error of about 0.1.
            assertThat(gradient[move]).isCloseTo((losses[0] - losses[1]) / 2e-3, within(0.4));
        }
    }
}
