package io.copse.kernels.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.optimize.Gradients;
import java.util.List;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RowLikelihoodTest {
    @ParameterizedTest
    @EnumSource(RowLikelihood.Law.class)
    void slopeAndPrecisionAreDerivatives(RowLikelihood.Law law) {
        Gradients.check(
                (point, gradient) -> {
                    RowLikelihood.Expectation expected = RowLikelihood.of(law).expect(1, 1.5, point[0], point[1]);
                    gradient[0] = expected.slope();
                    gradient[1] = -expected.precision() / 2;
                    return expected.value();
                },
                new double[] {0.3, 0.4});
    }

    @Test
    void aCertainBeliefGivesTheTextbookDensity() {
        double rate = Math.exp(0.7);
        assertThat(density(RowLikelihood.Law.POISSON, 3))
                .isCloseTo(new PoissonDistribution(rate).logProbability(3), within(1e-12));
        assertThat(density(RowLikelihood.Law.NEGATIVE_BINOMIAL, 3))
                .isCloseTo(new PascalDistribution(4, 4 / (4 + rate)).logProbability(3), within(1e-12));
        assertThat(density(RowLikelihood.Law.BERNOULLI, 1)).isCloseTo(Math.log(rate / (1 + rate)), within(1e-12));
        assertThat(density(RowLikelihood.Law.STUDENT_T, 3))
                .isCloseTo(new TDistribution(4).logDensity(2.3 / 2) - Math.log(2), within(1e-12));
    }

    @Test
    void yesOrNoHasOnlyThoseQuantiles() {
        RowLikelihood likelihood = RowLikelihood.of(RowLikelihood.Law.BERNOULLI);
        PredictiveDistribution predicted =
                likelihood.form().predict(likelihood.moments(LatentGaussians.ofRow(Math.log(3), 0, 0)));

        assertThat(predicted.mean(0)).isCloseTo(0.75, within(1e-12));
        assertThat(List.of(predicted.quantile(0, 0.2), predicted.quantile(0, 0.3), predicted.quantile(0, 0.999)))
                .containsExactly(0.0, 1.0, 1.0);
    }

    private static double density(RowLikelihood.Law law, double label) {
        return new RowLikelihood(law, 4).expect(label, 1, 0.7, 0).value();
    }
}
