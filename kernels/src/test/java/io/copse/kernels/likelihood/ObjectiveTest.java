package io.copse.kernels.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ObjectiveTest {
    private static final double STEP = 1e-4;

    @ParameterizedTest
    // A softmax needs all its classes, and BoosterTest checks it.
    @EnumSource(names = "SOFTMAX", mode = EnumSource.Mode.EXCLUDE)
    void theGradientAndTheHessianMatchFiniteDifferences(Objective objective) {
        SplittableRandom random = new SplittableRandom(1);
        for (int draw = 0; draw < 100; draw++) {
            double label =
                    random.nextInt(objective == Objective.LOGISTIC ? 2 : 5) + (objective == Objective.GAMMA ? 1 : 0);
            double score = random.nextDouble(-3, 3);
            DoubleUnaryOperator loss = shift -> objective.loss(label, objective.mean(score + shift));
            double mean = objective.mean(score);
            assertThat(objective.link(mean)).isCloseTo(score, within(1e-12));
            assertThat(objective.loss(label, label)).isZero();
            assertThat(objective.gradient(label, mean))
                    .isCloseTo((loss.applyAsDouble(STEP) - loss.applyAsDouble(-STEP)) / (2 * STEP), within(1e-6));
            // Where the logarithm is not the canonical link, the Hessian is that of a label at its mean.
            double expected = objective == Objective.TWEEDIE || objective == Objective.GAMMA ? mean : label;
            DoubleUnaryOperator curve = shift -> objective.loss(expected, objective.mean(score + shift));
            assertThat(objective.hessian(mean))
                    .isCloseTo(
                            (curve.applyAsDouble(STEP) - 2 * curve.applyAsDouble(0) + curve.applyAsDouble(-STEP))
                                    / (STEP * STEP),
                            within(1e-5));
        }
    }
}
