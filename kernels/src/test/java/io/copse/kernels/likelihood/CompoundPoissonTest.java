package io.copse.kernels.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompoundPoissonTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.05, 3, 400})
    void theDensityHasTheMomentsAndAddsUpToTheDistributionFunction(double events) {
        double mean = 2 * events;
        double variance = 8 * events;
        CompoundPoisson law = CompoundPoisson.of(mean, variance);
        double step = (mean + 12 * Math.sqrt(variance) + 40) / 4000;
        double[] amounts = Vectors.of(4000, at -> (at + 0.5) * step);
        double[] chances = Vectors.of(4000, at -> step * Math.exp(law.logDensity(amounts[at])));
        int below = (int) (mean / step) + 1;

        assertThat(Vectors.dot(chances, amounts)).isCloseTo(mean, withinPercentage(0.1));
        assertThat(Vectors.dot(chances, Vectors.of(4000, at -> amounts[at] * amounts[at])) - mean * mean)
                .isCloseTo(variance, withinPercentage(0.1));
        assertThat(law.cdf(below * step))
                .isCloseTo(
                        Math.exp(law.logDensity(0))
                                + Arrays.stream(chances, 0, below).sum(),
                        within(1e-4));
    }
}
