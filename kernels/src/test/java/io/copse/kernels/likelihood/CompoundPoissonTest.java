package io.copse.kernels.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.special.Gamma;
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

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 0.05, 3, 400, 9000})
    void theDistributionFunctionIsThePlainSumAlsoInItsTails(double events) {
        CompoundPoisson law = new CompoundPoisson(events, 1);
        PoissonDistribution counts = new PoissonDistribution(events);
        for (double amount :
                new double[] {0, 1e-9, 1, events / 2, events, events + 3 * Math.sqrt(events), 2 * events + 800}) {
            double plain = counts.probability(0)
                    + IntStream.rangeClosed(1, (int) (1.2 * events) + 200)
                            .mapToDouble(count -> counts.probability(count) * Gamma.regularizedGammaP(count, amount))
                            .sum();
            assertThat(law.cdf(amount)).as("at %s", amount).isCloseTo(plain, within(1e-9));
        }
    }
}
