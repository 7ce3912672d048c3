package io.copse.kernels.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class ClearanceTest {
    private static final Support COUNTS = new Support(0, Double.POSITIVE_INFINITY, true);

    @Test
    void anItemThatAlwaysSellsKeepsAnIntervalAroundItsPrediction() {
        LearnedForm form = learn(40, 10, random -> Math.rint(15 + 25 * Math.exp(0.5 * random.nextGaussian())));

        for (double[] belief : new double[][] {{18, 180}, {18, 1e4}, {-30, 20}, {0, 20}}) {
            PredictiveDistribution predicted = form.predict(LatentGaussians.ofRow(belief[0], 0, belief[1] * belief[1]));
            assertThat(predicted.mean(0))
                    .isGreaterThan(5)
                    .isStrictlyBetween(predicted.lower(0, 0.8), predicted.upper(0, 0.8));
        }
        assertThat(form.predict(LatentGaussians.ofRow(18, 0, 3e4)).mean(0)).isEqualTo(18);
    }

    @Test
    void anItemThatRarelySellsKeepsItsZeros() {
        LearnedForm form = learn(1, 4.4, random -> random.nextDouble() < 0.05 ? 20 : 0);

        PredictiveDistribution predicted = form.predict(LatentGaussians.ofRow(1, 0, 4.4 * 4.4));
        assertThat(predicted.mean(0)).isEqualTo(1);
        assertThat(predicted.cdf(0, 0)).isCloseTo(0.95, within(0.05));
    }

    private static LearnedForm learn(double mean, double deviation, ToDoubleFunction<Random> label) {
        Random random = new Random(1);
        double[] labels = Vectors.of(1000, row -> label.applyAsDouble(random));
        LatentGaussians heldOut = new LatentGaussians(
                Vectors.of(1000, row -> mean), new double[1000], Vectors.of(1000, row -> deviation * deviation));
        DoubleSummaryStatistics range = Arrays.stream(labels).summaryStatistics();
        return ShapeLearner.learnFromForecasts(heldOut, labels, COUNTS, 1)
                .keptClear(heldOut, labels, new double[] {range.getMin(), range.getMax()});
    }
}
