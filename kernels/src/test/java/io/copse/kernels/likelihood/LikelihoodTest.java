package io.copse.kernels.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LikelihoodTest {
    private static final LatentGaussians LATENT =
            new LatentGaussians(new double[] {0.7, -2}, new double[] {0.2, 0.05}, new double[] {0.5, 0.3});

    /** A count whose logarithm is the latent value; it has no closed forms of its own. */
    private record PoissonCounts() implements Likelihood {
        @Override
        public double logDensity(double label, double latent, double noise) {
            return label * latent - Math.exp(latent) - org.apache.commons.math3.special.Gamma.logGamma(label + 1);
        }

        @Override
        public double cdf(double label, double latent, double noise) {
            return IntStream.rangeClosed(0, (int) Math.floor(label))
                    .mapToDouble(count -> Math.exp(logDensity(count, latent, noise)))
                    .sum();
        }

        @Override
        public double mean(double latent, double noise) {
            return Math.exp(latent);
        }

        @Override
        public double variance(double latent, double noise) {
            return Math.exp(latent);
        }
    }

    @Test
    void theGaussianHasItsTabulatedValues() {
        PredictiveDistribution normal = GaussianDistribution.of(10, 4);
        assertThat(normal.upper(0, 0.95)).isCloseTo(10 + 2 * 1.959964, within(1e-5));
        assertThat(normal.cdf(0, 8)).isCloseTo(0.158655, within(1e-6));
        assertThat(normal.logDensity(0, 10)).isCloseTo(-1.612086, within(1e-6));
        assertThat(normal.crps(0, 10)).isCloseTo(2 * 0.233695, within(1e-5));
    }

    @Test
    void quadratureAgreesWithTheClosedForms() {
        PredictiveDistribution exact = new GaussianLikelihood().predict(LATENT);
        PredictiveDistribution summed = new QuadratureDistribution(new GaussianLikelihood(), LATENT);
        assertThat(summed.mean()).containsExactly(exact.mean(), within(1e-10));
        assertThat(summed.variance()).containsExactly(exact.variance(), within(1e-10));
        assertThat(summed.latentVariance()).containsExactly(exact.latentVariance(), within(1e-10));
        for (double label : new double[] {-1, 0.5, 3}) {
            assertThat(summed.cdf(0, label)).isCloseTo(exact.cdf(0, label), within(1e-8));
            assertThat(summed.logDensity(0, label)).isCloseTo(exact.logDensity(0, label), within(1e-8));
            assertThat(summed.crps(0, label)).isCloseTo(exact.crps(0, label), withinPercentage(0.2));
        }
        assertThat(summed.select(1).quantile(0, 0.01)).isCloseTo(exact.quantile(1, 0.01), within(1e-7));
        assertThat(summed.logDensity(0, 100)).isFinite();
    }

    @Test
    void aNewLikelihoodNeedsNoClosedForms() {
        PredictiveDistribution counts = new PoissonCounts().predict(LATENT);
        double mean = Math.exp(0.7 + 0.2 / 2);
        assertThat(counts.mean(0)).isCloseTo(mean, within(1e-9));
        assertThat(counts.variance(0)).isCloseTo(mean + mean * mean * Math.expm1(0.2), within(1e-9));
        assertThat(counts.quantile(0, 0.5)).isCloseTo(2, within(1e-9));
        assertThat(IntStream.range(0, 60)
                        .mapToDouble(count -> Math.exp(counts.logDensity(0, count)))
                        .sum())
                .isCloseTo(1, within(1e-6));
    }
}
