package io.copse.kernels.specialist.shared.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class VecchiaPreconditionerTest {
    private final DenseSystem system = new DenseSystem();

    @Test
    void isExactWithEveryPredecessor() {
        VecchiaPreconditioner full = system.preconditioner(DenseSystem.SIZE);
        assertThat(full.solve(system.targets).values())
                .containsExactly(system.solve(system.targets).values(), within(1e-9));
        assertThat(full.logDeterminant()).isCloseTo(system.logDeterminant(), within(1e-9));
    }

    @Test
    void drawsHaveItsCovariance() {
        VecchiaPreconditioner sparse = system.preconditioner(4);
        Matrix draws = sparse.draw(2000, 1);
        double meanSquare =
                Arrays.stream(draws.rowDots(sparse.solve(draws))).average().orElseThrow();
        assertThat(meanSquare).isCloseTo(DenseSystem.SIZE, within(1.0));
    }
}
