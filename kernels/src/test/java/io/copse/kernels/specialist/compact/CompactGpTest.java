package io.copse.kernels.specialist.compact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.SpatialOracle;
import io.copse.kernels.specialist.shared.neighbours.Landmarks;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.function.ToDoubleBiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompactGpTest {
    private static CompactKernel kernel(double radius) {
        return new CompactKernel(0.7, radius, 1.2, 0.3, 0.05);
    }

    /** The local part from its published formula, and the global part with its diagonal restored. */
    private static SpatialOracle oracle(CompactKernel kernel, Points inducing, Rows rows, Points queries) {
        ToDoubleBiFunction<double[], double[]> global = (x, z) ->
                kernel.globalVariance() * Math.exp(-Math.pow(MathArrays.distance(x, z) / kernel.globalLength(), 2) / 2);
        double[][] at = SpatialOracle.arrays(inducing);
        RealMatrix jitter = MatrixUtils.createRealIdentityMatrix(at.length)
                .scalarMultiply(GlobalPart.JITTER * kernel.globalVariance());
        RealMatrix whitening = MatrixUtils.inverse(
                new CholeskyDecomposition(SpatialOracle.between(global, at, at).add(jitter)).getL());
        IdentityHashMap<double[], RealVector> known = new IdentityHashMap<>();
        int j = rows.dimensions() / 2 + 3;
        return new SpatialOracle(
                (x, z) -> {
                    RealVector[] features = Arrays.stream(new double[][] {x, z})
                            .map(point -> known.computeIfAbsent(
                                    point,
                                    first -> whitening
                                            .multiply(SpatialOracle.between(global, at, new double[][] {point}))
                                            .getColumnVector(0)))
                            .toArray(RealVector[]::new);
                    double d = MathArrays.distance(x, z) / kernel.radius();
                    double local = Math.pow(Math.max(0, 1 - d), j + 2)
                            * ((j * j + 4 * j + 3) * d * d + (3 * j + 6) * d + 3)
                            / 3;
                    return kernel.localVariance() * local
                            + (d == 0 ? kernel.globalVariance() : features[0].dotProduct(features[1]));
                },
                rows,
                kernel.noiseVariance(),
                queries);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.03", "2, 0.02", "2, 0.12", "3, 0.2", "4, 3"})
    void everyMethodMatchesTheDenseGp(int dimensions, double radius) {
        Rows rows = SpatialOracle.rows(200, dimensions, 1);
        Points inducing = Landmarks.among(rows.points(), 9);
        Points queries = SpatialOracle.uniform(25, dimensions, 2);
        SpatialOracle oracle = oracle(kernel(radius), inducing, rows, queries);
        CompactGp gp = CompactGp.of(kernel(radius), inducing, rows);

        assertThat(gp.loss()).isCloseTo(oracle.loss(), within(1e-7));
        for (VarianceMethod method : VarianceMethod.values()) {
            oracle.assertPredicts(gp.using(method, 0).predict(queries), 1e-9);
        }
        oracle.assertCovariance(gp.covariance(queries), 1e-9);
        oracle.assertLeavesOut(gp.leaveOneOut(Indices.range(rows.count())), 1e-9);
    }

    @Property(tries = 25, seed = "1")
    void theTreeStaysWithinItsBound(
            @ForAll @IntRange(min = 1, max = 3) int dimensions,
            @ForAll @IntRange(min = 0, max = 6) int digits,
            @ForAll @DoubleRange(min = 0.05, max = 0.5) double radius,
            @ForAll long seed) {
        Rows rows = SpatialOracle.rows(300, dimensions, seed);
        // Cubing crowds the rows into one corner.
        Arrays.setAll(rows.points().values(), i -> Math.pow(rows.points().values()[i], 3));
        CompactGp gp = CompactGp.of(kernel(radius), Landmarks.among(rows.points(), 4), rows);
        Points queries = SpatialOracle.uniform(100, dimensions, ~seed);
        double tolerance = Math.pow(10, -digits);
        Posterior exact = gp.predict(queries);
        Posterior bounded = gp.using(VarianceMethod.TREE, tolerance).predict(queries);
        assertThat(bounded.variance()).containsExactly(exact.variance(), within(tolerance * gp.noiseVariance()));
        assertThat(bounded.mean()).isEqualTo(exact.mean());
    }

    @Test
    void theTreeDoesSpendItsTolerance() {
        Rows rows = SpatialOracle.rows(300, 2, 1);
        CompactGp gp = CompactGp.of(kernel(0.3), Landmarks.among(rows.points(), 4), rows);
        Points queries = SpatialOracle.uniform(100, 2, 2);
        double error = MathArrays.distanceInf(
                gp.using(VarianceMethod.TREE, 0.1).predict(queries).variance(),
                gp.predict(queries).variance());
        assertThat(error / gp.noiseVariance()).isBetween(1e-4, 0.1);
    }

    @Test
    void gradientMatchesFiniteDifferences() {
        double[] gradient = systemMoved(0, 0).gradient();
        double step = 1e-5;
        for (int parameter = 0; parameter < gradient.length; parameter++) {
            double slope = (systemMoved(parameter, step).loss()
                            - systemMoved(parameter, -step).loss())
                    / (2 * step);
            assertThat(gradient[parameter]).isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
        }
    }

    private static CompactSystem systemMoved(int parameter, double step) {
        double[] values = {0.7, 0.15, 1.2, 0.3, 0.05};
        values[parameter] *= Math.exp(step);
        Rows rows = SpatialOracle.rows(200, 2, 1);
        return new CompactSystem(
                new CompactKernel(values[0], values[1], values[2], values[3], values[4]),
                Landmarks.among(rows.points(), 9),
                rows,
                new PointTree(rows.points()),
                1);
    }

    @Test
    void theRadiusIsBoundedByTheNeighboursAskedFor() {
        Rows rows = SpatialOracle.rows(500, 2, 1);
        CompactSearch search = new CompactSearch(rows, Landmarks.among(rows.points(), 4), 20, 1e-6);
        Pairs pairs = Pairs.within(new PointTree(rows.points()), search.widestRadius());
        assertThat(pairs.partners().length / 500.0 - 1).isCloseTo(20, within(2.0));
        assertThat(search.maximise(search.guess(0.5), 10).radius()).isLessThanOrEqualTo(search.widestRadius());
    }
}
