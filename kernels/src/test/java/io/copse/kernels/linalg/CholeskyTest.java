package io.copse.kernels.linalg;

import static io.copse.kernels.linalg.BackendTest.plain;
import static io.copse.kernels.linalg.BackendTest.positiveDefinite;
import static io.copse.kernels.linalg.BackendTest.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class CholeskyTest {
    @Property(tries = 20, seed = "1")
    void agreesWithAnLuDecomposition(@ForAll @IntRange(min = 1, max = 50) int size) {
        LUDecomposition oracle = new LUDecomposition(plain(positiveDefinite(size)));
        RealMatrix inverse = oracle.getSolver().getInverse();
        double[] vector = random(size, 1).values();

        Cholesky factor = Cholesky.of(Triangle.of(positiveDefinite(size)));

        assertThat(factor.jitter()).isZero();
        assertThat(factor.logDeterminant()).isCloseTo(Math.log(oracle.getDeterminant()), within(1e-9));
        assertThat(factor.solve(vector)).containsExactly(inverse.operate(vector), within(1e-10));
        for (int step : new int[] {1, 5}) {
            int[] indices = IntStream.range(0, size).filter(i -> i % step == 0).toArray();
            assertThat(factor.inverseDiagonal(indices))
                    .containsExactly(
                            IntStream.of(indices)
                                    .mapToDouble(i -> inverse.getEntry(i, i))
                                    .toArray(),
                            within(1e-10));
        }
    }

    @Test
    void mendsASingularMatrixWithTheLeastJitter() {
        assertThat(Cholesky.of(new Triangle(new double[] {4, 4, 4}, 2)).jitter())
                .isEqualTo(1e-10);
    }

    @Test
    void refusesAMatrixThatJitterCannotMend() {
        assertThat(Cholesky.attempt(new Triangle(new double[] {1, 0, Double.POSITIVE_INFINITY}, 2)))
                .isEmpty();
        assertThatThrownBy(() -> Cholesky.of(new Triangle(new double[] {1, 2, 1}, 2)))
                .hasMessageContaining("not positive definite");
    }
}
