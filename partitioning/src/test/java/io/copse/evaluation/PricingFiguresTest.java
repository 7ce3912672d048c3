package io.copse.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PricingFiguresTest {
    /** Rows of a label, a prediction, an exposure and a weight. */
    private static double[][] rows(int count, double least) {
        SplittableRandom random = new SplittableRandom(1);
        return Stream.generate(() -> {
                    double rate = random.nextDouble(1, 3);
                    double exposure = random.nextDouble(0.1, 2);
                    return new double[] {
                        least + Math.floor(rate * exposure * random.nextExponential()),
                        rate * exposure,
                        exposure,
                        random.nextDouble(1, 4)
                    };
                })
                .limit(count)
                .toArray(double[][]::new);
    }

    private static double mean(double[][] rows, ToDoubleFunction<double[]> value) {
        return Arrays.stream(rows)
                        .mapToDouble(row -> row[3] * value.applyAsDouble(row))
                        .sum()
                / Arrays.stream(rows).mapToDouble(row -> row[3]).sum();
    }

    @Test
    void theGuessIsTheAverageRateTimesTheExposure() {
        double[][] rows = rows(200, 0.5);
        MeanGuess[] guesses = {new MeanGuess(), new MeanGuess()};
        Deviances[] deviances = {new Deviances(), new Deviances()};
        for (int at = 0; at < rows.length; at++) {
            guesses[at % 2].add(rows[at][0], rows[at][1], rows[at][2], rows[at][3]);
            deviances[at % 2].add(rows[at][0], rows[at][1], rows[at][2], rows[at][3]);
        }
        guesses[0].merge(guesses[1]);
        deviances[0].merge(deviances[1]);
        double rate = mean(rows, row -> row[0]) / mean(rows, row -> row[2]);

        assertThat(guesses[0].rmse())
                .isCloseTo(Math.sqrt(mean(rows, row -> Math.pow(row[0] - rate * row[2], 2))), within(1e-10));
        for (Deviances.Kind kind : Deviances.Kind.values()) {
            assertThat(deviances[0].of(kind)).isCloseTo(mean(rows, row -> kind.of(row[0], row[1])), within(1e-10));
            assertThat(deviances[0].ofGuess(kind))
                    .isCloseTo(mean(rows, row -> kind.of(row[0], rate * row[2])), within(1e-10));
        }
    }

    @Test
    void aDevianceIsTwiceTheIntegralOfTheErrorOverTheVariance() {
        Map.of(Deviances.Kind.POISSON, 1.0, Deviances.Kind.TWEEDIE, 1.5, Deviances.Kind.GAMMA, 2.0)
                .forEach((kind, power) -> assertThat(kind.of(3, 2))
                        .isCloseTo(
                                2
                                        * IntStream.range(0, 1000)
                                                .mapToDouble(step -> 2 + (step + 0.5) / 1000)
                                                .map(mean -> (3 - mean) / Math.pow(mean, power))
                                                .average()
                                                .orElseThrow(),
                                within(1e-6)));
    }

    @Test
    void wholeAmountsAreNotTakenForCounts() {
        Map.of(3, Deviances.Kind.POISSON, 1200, Deviances.Kind.TWEEDIE).forEach((label, kind) -> {
            Deviances deviances = new Deviances();
            IntStream.range(0, 100).forEach(row -> deviances.add(row == 0 ? label : 0, label / 100.0, 1, 1));
            assertThat(deviances.suitable()).contains(kind);
        });
    }

    @Test
    void giniIsThatOfAllPairs() {
        double[][] rows = rows(200, 0);
        Ranking ranking = new Ranking();
        Arrays.stream(rows).forEach(row -> ranking.add(row[0], row[1], row[2], row[3]));
        IntToDoubleFunction pairs = by -> mean(
                rows,
                one -> mean(rows, other -> one[0] * other[2] * Math.signum(one[by] / one[2] - other[by] / other[2])));

        assertThat(ranking.gini())
                .isCloseTo(
                        pairs.applyAsDouble(1) / mean(rows, row -> row[0]) / mean(rows, row -> row[2]), within(1e-9));
        assertThat(ranking.normalisedGini()).isCloseTo(pairs.applyAsDouble(1) / pairs.applyAsDouble(0), within(1e-9));
    }

    @Test
    void binsStayFewAndDoNotDependOnTheSplit() {
        Bins whole = new Bins();
        Bins[] parts = {new Bins(), new Bins()};
        for (int at = 0; at < 10_000; at++) {
            whole.add(1e6 + Math.sin(at), 1);
            parts[at < 100 ? 0 : 1].add(1e6 + Math.sin(at), 1);
        }
        parts[0].merge(parts[1]);

        assertThat(parts[0].ascending()).hasSizeBetween(4096, 8192);
        assertThat(parts[0].ascending().stream().map(Bins.Bin::least).toList())
                .isEqualTo(whole.ascending().stream().map(Bins.Bin::least).toList());
    }
}
