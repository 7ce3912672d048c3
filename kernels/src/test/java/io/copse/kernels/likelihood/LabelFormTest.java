package io.copse.kernels.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabelFormTest {
    private static final int ROWS = 4000;

    /** Labels about a mean from 0.5 to 4, with only their true mean and variance known. */
    private record Drawn(LatentGaussians moments, double[] labels) {
        static Drawn of(String kind, long seed) {
            RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed));
            LatentGaussians moments = LatentGaussians.zeros(ROWS);
            double[] labels = Vectors.of(ROWS, row -> {
                double mean = random.nextUniform(0.5, 4);
                moments.mean()[row] = mean;
                moments.noise()[row] = switch (kind) {
                    case "counts" -> mean;
                    case "skewed" -> mean * mean / 2;
                    case "zeros" -> 2 * mean * mean;
                    default -> 3;
                };
                moments.variance()[row] = moments.noise()[row] / 100;
                return switch (kind) {
                    case "counts" -> (double) random.nextPoisson(mean);
                    case "skewed" -> random.nextGamma(2, mean / 2);
                    case "zeros" -> random.nextInt(0, 1) * random.nextGamma(2, mean);
                    default -> mean + random.nextT(3);
                };
            });
            return new Drawn(moments, labels);
        }

        LearnedForm form() {
            return ShapeLearner.learn(moments, labels, Support.of(labels), new double[] {
                Arrays.stream(labels).min().orElseThrow(),
                Arrays.stream(labels).max().orElseThrow()
            });
        }
    }

    static Stream<PredictiveDistribution> distributions() {
        LatentGaussians rows =
                new LatentGaussians(new double[] {0.6, 2, 3.5}, new double[] {0.1, 0.1, 0.2}, new double[] {0.8, 3, 6});
        return Stream.concat(
                        Stream.of("counts", "skewed", "zeros", "heavy")
                                .<LabelForm>map(kind -> Drawn.of(kind, 1).form()),
                        Arrays.stream(NamedForm.TextbookFamily.values()).map(family -> new NamedForm(family, 10)))
                .map(form -> form.predict(rows));
    }

    @ParameterizedTest
    @ValueSource(strings = {"counts", "skewed", "zeros", "heavy"})
    void everyQuantileHoldsOnNewRows(String kind) {
        Drawn fresh = Drawn.of(kind, 2);
        PredictiveDistribution predicted = Drawn.of(kind, 1).form().predict(fresh.moments);
        for (double probability : new double[] {0.025, 0.25, 0.5, 0.75, 0.975}) {
            double slack = 5 * Math.sqrt(probability * (1 - probability) / ROWS);
            assertThat(IntStream.range(0, ROWS)
                                    .filter(row -> fresh.labels[row] < predicted.quantile(row, probability))
                                    .count()
                            / (double) ROWS)
                    .isLessThan(probability + slack);
            assertThat(IntStream.range(0, ROWS)
                                    .filter(row -> fresh.labels[row] <= predicted.quantile(row, probability))
                                    .count()
                            / (double) ROWS)
                    .isGreaterThan(probability - slack);
        }
        assertThat(predicted.mean()).containsExactly(fresh.moments.mean());
        assertThat(IntStream.range(0, ROWS).anyMatch(row -> predicted.quantile(row, 0.001) < 0))
                .isEqualTo(kind.equals("heavy"));
    }

    @ParameterizedTest
    @MethodSource("distributions")
    void theMeanAndTheVarianceAreThoseOfTheQuantiles(PredictiveDistribution predicted) {
        // Even steps of the logit reach far into the tails.
        double[] probabilities = Vectors.of(8000, step -> QuantileCurve.sigmoid((step + 0.5) / 200 - 20));
        for (int row = 0; row < predicted.count(); row++) {
            double mean = 0;
            double variance = 0;
            for (double probability : probabilities) {
                double value = predicted.quantile(row, probability);
                mean += probability * (1 - probability) / 200 * value;
                variance += probability * (1 - probability) / 200 * Math.pow(value - predicted.mean(row), 2);
            }
            assertThat(mean).isCloseTo(predicted.mean(row), within(0.01));
            assertThat(variance).isCloseTo(predicted.variance(row), withinPercentage(3));
        }
    }

    @ParameterizedTest
    @MethodSource("distributions")
    void theDensityIsTheSlopeOrTheStepOfTheDistribution(PredictiveDistribution predicted) {
        for (double probability : new double[] {0.03, 0.41, 0.9}) {
            double label = predicted.quantile(1, probability);
            double step = predicted.cdf(1, label) - predicted.probabilityBelow(1, label);
            assertThat(probability)
                    .isBetween(predicted.probabilityBelow(1, label) - 1e-6, predicted.cdf(1, label) + 1e-6);
            assertThat(Math.exp(predicted.logDensity(1, label)))
                    .isCloseTo(
                            step > 1e-9
                                    ? step
                                    : (predicted.cdf(1, label + 1e-6) - predicted.cdf(1, label - 1e-6)) / 2e-6,
                            withinPercentage(0.1));
        }
    }

    @ParameterizedTest
    @MethodSource("distributions")
    void anEncodedRowDecodesToTheSame(PredictiveDistribution predicted) {
        assertThat(Distributions.decode(predicted.encode(2)).orElseThrow())
                .usingRecursiveComparison()
                .isEqualTo(predicted.select(2));
    }

    @Test
    void onlyALabelThatPilesUpOrANaturalLimitIsABound() {
        SplittableRandom random = new SplittableRandom(1);
        assertThat(Support.of(random.doubles(500, 3, 9).toArray())).hasToString("numbers from 0");
        assertThat(Support.of(random.doubles(500, -3, 9)
                        .map(label -> Math.min(8.3, label))
                        .toArray()))
                .hasToString("numbers up to 8.3");
        assertThat(Support.of(random.doubles(500).toArray())).hasToString("numbers from 0 up to 1");
        assertThat(Support.of(random.ints(500, 1, 6).asDoubleStream().toArray()))
                .hasToString("whole numbers from 1 up to 5");
        assertThat(Support.of(Vectors.of(500, row -> Math.rint(2 * random.nextGaussian()))))
                .hasToString("whole numbers");
    }

    @Test
    void noDeviationAmongTheLabelsExceedsTheirRange() {
        LearnedForm form = Drawn.of("zeros", 1).form();
        assertThat(Math.sqrt(form.predict(LatentGaussians.ofRow(3, 1e12, 1e12)).variance(0)))
                .isLessThan(form.seen()[1]);
    }
}
