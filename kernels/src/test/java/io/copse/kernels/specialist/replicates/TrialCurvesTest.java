package io.copse.kernels.specialist.replicates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.optimize.Gradients;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrialCurvesTest {
    private static final double[] GRID = Vectors.of(8, at -> at + Math.sin(at) / 3);
    /** The first lacks two times, two are alike, and the last has one time twice. */
    private static final int[][] PLACES = {{0, 1, 2, 4, 5, 7}, {0, 2, 3, 4, 6}, {0, 2, 3, 4, 6}, {1, 3, 3, 5}};

    private static final double[][] TERMS = {{0.6, -0.6}, {-0.4, 0.4}, {-0.4, 0.4}, {0.6, -0.6}, {-0.4, 0.4}, {0, 0}};
    private static final double[] QUERIES = {GRID[1], GRID[3], GRID[7]};
    private static final int[] TRIAL = IntStream.concat(
                    IntStream.range(0, 4)
                            .flatMap(trial -> Arrays.stream(PLACES[trial]).map(place -> trial)),
                    IntStream.of(0, 0, 0, 4, 4, 4, 5, 5, 5))
            .toArray();
    /** After the rows come the queries of the first trial, of a new trial, and of the shared curve. */
    private static final int[] PLACE = IntStream.concat(
                    Arrays.stream(PLACES).flatMapToInt(Arrays::stream), IntStream.of(1, 3, 7, 1, 3, 7, 1, 3, 7))
            .toArray();

    private static final int SEEN = PLACE.length - 9;
    private static final double[] PARAMETERS = DoubleStream.concat(
                    DoubleStream.of(-0.2, 1, -1, 0.6, -2, 1.3, -0.7),
                    IntStream.range(0, 16).mapToDouble(knot -> Math.sin(knot) / 3))
            .toArray();
    private static final TrialKernel KERNEL =
            TrialKernel.usual(GRID, new int[2], true).with(PARAMETERS);
    private static final double[] VALUES = Vectors.of(SEEN, at -> Math.sin(GRID[PLACE[at]]) + Math.sin(at * at) / 2);
    private static final double[] NOISES = Vectors.of(SEEN, at -> 1 + PLACE[at] % 2);
    private static final double[] COUNTS = Vectors.of(SEEN, at -> Math.rint(2 * Math.exp(VALUES[at]) - 0.8));
    private static final double[] OFFSETS = Vectors.of(SEEN, at -> at % 3 / 4.0);

    private static double covariance(int one, int other) {
        double lag = Math.abs(GRID[PLACE[one]] - GRID[PLACE[other]]);
        double own = TRIAL[one] == TRIAL[other] && TRIAL[one] < 5 ? matern52(lag, 2, 3) : 0;
        return matern52(lag, 0, 1)
                + Math.exp(PARAMETERS[7 + PLACE[one]] + PARAMETERS[7 + PLACE[other]])
                        * (own + Vectors.dot(TERMS[TRIAL[one]], TERMS[TRIAL[other]]) * matern52(lag, 6, 5));
    }

    private static double matern52(double lag, int variance, int length) {
        double reach = Math.sqrt(5) * lag / Math.exp(PARAMETERS[length]);
        return Math.exp(PARAMETERS[variance] - reach) * (1 + reach + reach * reach / 3);
    }

    private static double[] own(double[] all, int trial) {
        return IntStream.range(0, SEEN)
                .filter(at -> TRIAL[at] == trial)
                .mapToDouble(at -> all[at])
                .toArray();
    }

    private static List<Trial> trials() {
        return IntStream.range(0, 4)
                .mapToObj(
                        trial -> new Trial(PLACES[trial], own(VALUES, trial), own(NOISES, trial), TERMS[trial], false))
                .toList();
    }

    private static List<CountTrial> counts() {
        return IntStream.range(0, 4)
                .mapToObj(trial -> new CountTrial(PLACES[trial], own(COUNTS, trial), own(OFFSETS, trial), TERMS[trial]))
                .toList();
    }

    private static void assertPredictions(JointGaussian dense, TrialCurves curves, Trial first) {
        dense.from(SEEN, 3).assertEquals(curves.ofTrial(first).at(TrialCurves.Curve.SUM, QUERIES), 1e-8);
        dense.from(SEEN + 3, 3).assertEquals(curves.ofNewTrial(TERMS[4]).at(TrialCurves.Curve.SUM, QUERIES), 1e-8);
        dense.from(SEEN + 6, 3).assertEquals(curves.ofTrial(first).at(TrialCurves.Curve.SHARED, QUERIES), 1e-8);
    }

    @Test
    void unevenTrialsGetTheDenseGp() {
        double[] noises = Vectors.of(
                SEEN,
                at -> NOISES[at]
                        * (1e-8
                                + Math.exp(PARAMETERS[4]
                                        + 2 * PARAMETERS[7 + PLACE[at]]
                                        + 2 * PARAMETERS[15 + PLACE[at]])));
        JointGaussian dense = JointGaussian.condition(SEEN + 9, TrialCurvesTest::covariance, VALUES, noises);
        List<TrialScatter> patterns = TrialScatter.of(trials());
        TrialCurves curves = new TrialCurves(
                PooledTrials.of(KERNEL, PooledTrials.sums(KERNEL, patterns).values()));
        // The last variable becomes the sum of the first trial's first two queries.
        double ofSum = JointGaussian.condition(
                        SEEN + 1,
                        (one, other) -> IntStream.rangeClosed(one, one < SEEN ? one : one + 1)
                                .mapToDouble(left -> IntStream.rangeClosed(other, other < SEEN ? other : other + 1)
                                        .mapToDouble(right -> covariance(left, right))
                                        .sum())
                                .sum(),
                        VALUES,
                        noises)
                .variance()[SEEN];

        assertThat(patterns).hasSize(3);
        assertThat(TrialEvidence.logLikelihood(KERNEL, patterns, new double[PARAMETERS.length]))
                .isCloseTo(dense.logLikelihood(), within(1e-8));
        assertPredictions(dense, curves, trials().get(0));
        assertThat(curves.ofTrial(trials().get(0)).covarianceWithNext(TrialCurves.Curve.SUM, QUERIES)[0])
                .isCloseTo((ofSum - dense.variance()[SEEN] - dense.variance()[SEEN + 1]) / 2, within(1e-8));
    }

    @Test
    void countsGetTheDenseLaplaceApproximation() {
        JointGaussian dense = JointGaussian.ofCounts(SEEN + 9, TrialCurvesTest::covariance, COUNTS, OFFSETS, false);
        CountCurves.SharedMode shared =
                CountCurves.mode(KERNEL, new double[0], common -> CountCurves.sums(KERNEL, common, counts()), 1e-9);
        // The sites' likelihood, with each site's density at the mode exchanged for its count's.
        double evidence = dense.logLikelihood()
                + IntStream.range(0, SEEN)
                        .mapToDouble(at -> {
                            double rate = Math.exp(OFFSETS[at] + dense.mean()[at]);
                            return COUNTS[at] * Math.log(rate)
                                    - rate
                                    - Normal.logDensity(COUNTS[at] / rate - 1, 1 / rate);
                        })
                        .sum();

        assertPredictions(
                dense,
                new TrialCurves(shared.pooled()),
                counts().get(0).mode(KERNEL, shared.curve()).gaussian());
        assertThat(new CountCurves(counts(), 1e-9).logEvidence(KERNEL, new double[PARAMETERS.length]))
                .isCloseTo(evidence, within(1e-7));
    }

    @Test
    void gradients() {
        Gradients.check(
                (point, gradient) ->
                        TrialEvidence.logLikelihood(KERNEL.with(point), TrialScatter.of(trials()), gradient),
                PARAMETERS);
        Gradients.check((point, gradient) -> KERNEL.with(point).penalty(gradient), PARAMETERS);
        CountCurves counts = new CountCurves(counts(), 1e-9);
        Gradients.check((point, gradient) -> counts.logEvidence(KERNEL.with(point), gradient), PARAMETERS, 1e-4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.9, 0.995, 1})
    void aSimultaneousBandHoldsWholeCurves(double correlation) {
        double reach = 1.96
                * Math.sqrt(SimultaneousBand.varianceFactor(Vectors.filled(20, 1), Vectors.filled(19, correlation)));
        SplittableRandom random = new SplittableRandom(1);

        double held = IntStream.range(0, 10_000)
                .mapToDouble(draw -> DoubleStream.iterate(
                                        random.nextGaussian(),
                                        last -> correlation * last
                                                + Math.sqrt(1 - correlation * correlation) * random.nextGaussian())
                                .limit(20)
                                .allMatch(value -> Math.abs(value) < reach)
                        ? 1
                        : 0)
                .average()
                .orElseThrow();

        assertThat(held).isBetween(0.944, 0.98);
    }
}
