package io.copse.partitioning.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SoftmaxTest {
    private static final double[] SHARES = {0.5, 0.3, 0.2};

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[][] scores = Stream.generate(
                    () -> random.doubles(3, -2, 2).toArray())
            .limit(20_000)
            .toArray(double[][]::new);
    private final double[] weights = random.doubles(scores.length, 0.5, 1.5).toArray();

    private int[] drawn(Softmax truth) {
        return Arrays.stream(scores)
                .mapToInt(row -> (int) new ClassDistribution(new double[][] {truth.probabilities(row)}, new double[1])
                        .quantile(0, random.nextDouble()))
                .toArray();
    }

    @Test
    void itFindsTheSoftmaxThatDrewTheClasses() {
        Softmax truth = new Softmax(1.4, new double[] {Math.log(0.5) + 0.3, Math.log(0.3) - 0.3, Math.log(0.2)});
        Softmax found = Softmax.fit(scores, drawn(truth), weights, SHARES);
        assertThat(found.slope()).isCloseTo(1.4, within(0.04));
        assertThat(found.offsets()).containsExactly(truth.offsets(), within(0.04));
    }

    @Test
    void scoresThatContradictTheClassesAreNotReversed() {
        Softmax found = Softmax.fit(scores, drawn(new Softmax(-1, new double[3])), weights, SHARES);
        assertThat(found.probabilities(scores[0])).containsExactly(SHARES, within(1e-12));
    }

    @Test
    void itsDerivativesMatchFiniteDifferences() {
        int[] labels = Arrays.copyOf(drawn(new Softmax(1, new double[3])), 50);
        double[] at = {0.2, -0.4, 0.1, 0.8};
        Function<double[], Newton.Expansion> loss =
                point -> Softmax.expand(point, new double[4], scores, labels, weights);
        for (int axis = 0; axis < at.length; axis++) {
            double[] step = new double[at.length];
            step[axis] = 1e-5;
            Newton.Expansion above = loss.apply(Vectors.plus(at, 1, step));
            Newton.Expansion below = loss.apply(Vectors.plus(at, -1, step));
            assertThat(loss.apply(at).gradient()[axis]).isCloseTo((above.loss() - below.loss()) / 2e-5, within(1e-6));
            assertThat(loss.apply(at).hessian()[axis])
                    .containsExactly(
                            Vectors.of(at.length, other -> (above.gradient()[other] - below.gradient()[other]) / 2e-5),
                            within(1e-6));
        }
    }
}
