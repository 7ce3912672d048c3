package io.copse.kernels.specialist.shared.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients.ResidualNorm;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients.StoppingRule;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConjugateGradientsTest {
    private static final StoppingRule TIGHT = new StoppingRule(ResidualNorm.PRECONDITIONED, 1e-12, 500);

    private final DenseSystem system = new DenseSystem();

    @ParameterizedTest
    @EnumSource
    void agreesWithADenseSolveEvenBesideAZeroTarget(ResidualNorm norm) {
        Matrix targets = system.targets.scaleRows(new double[] {1, 0, 100});
        ConjugateGradients solve = new ConjugateGradients(
                system::times, system.preconditioner(3)::solve, targets, new StoppingRule(norm, 1e-12, 500));
        assertThat(solve.converged()).isTrue();
        assertThat(solve.solutions().values())
                .containsExactly(system.solve(targets).values(), within(1e-6));
    }

    @Test
    void carriesTheColumnsThatThePreconditionerAppends() {
        int size = DenseSystem.SIZE;
        UnaryOperator<Matrix> withImage = residuals -> {
            Matrix both = Matrix.zeros(3, 2 * size);
            both.addBlock(0, 0, residuals);
            both.addBlock(0, size, system.times(residuals));
            return both;
        };
        Matrix solved = new ConjugateGradients(both -> both.block(0, size, 3, size), withImage, system.targets, TIGHT)
                .solutions();
        assertThat(solved.block(0, 0, 3, size).values())
                .containsExactly(system.solve(system.targets).values(), within(1e-7));
        assertThat(solved.block(0, size, 3, size).values()).containsExactly(system.targets.values(), within(1e-7));
    }

    @Test
    void saysWhenItRanOutOfIterations() {
        ConjugateGradients solve = new ConjugateGradients(
                system::times, Matrix::copy, system.targets, new StoppingRule(ResidualNorm.EUCLIDEAN, 1e-12, 4));
        assertThat(solve.iterations()).isEqualTo(4);
        assertThat(solve.converged()).isFalse();
    }
}
