package io.copse.kernels.specialist.replicates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.optimize.Gradients;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrialCurvesTest {
    private static final int POINTS = 10;
    private static final int TRIALS = 4;
    private static final int SEEN = POINTS * TRIALS;
    private static final double[] GRID = Vectors.of(POINTS, at -> at + Math.sin(at) / 3);
    private static final double[] QUERIES = {GRID[2], 4.5, 11};
    private static final double[] PARAMETERS = {-0.2, 1, -1, 0.6, -2};
    private static final TrialKernel KERNEL = new TrialKernel(GRID, PARAMETERS);
    private static final double[] VALUES = Vectors.of(SEEN, at -> Math.sin(GRID[at % POINTS]) + Math.sin(at * at) / 2);
    private static final double[] COUNTS = Vectors.of(SEEN, at -> Math.rint(2 * Math.exp(VALUES[at]) - 0.8));
    private static final double[] OFFSETS = Vectors.of(SEEN, at -> at % 3 / 4.0);

    /** After the rows come the queries of the first trial, of a new trial, and of the shared curve. */
    private static double covariance(int one, int other) {
        double lag = Math.abs(time(one) - time(other));
        return matern52(lag, 0) + (trial(one) == trial(other) && trial(one) <= TRIALS ? matern52(lag, 2) : 0);
    }

    private static double time(int variable) {
        return variable < SEEN ? GRID[variable % POINTS] : QUERIES[(variable - SEEN) % 3];
    }

    private static int trial(int variable) {
        return variable < SEEN ? variable / POINTS : variable < SEEN + 3 ? 0 : TRIALS + (variable - SEEN) / 3 - 1;
    }

    private static double matern52(double lag, int first) {
        double reach = Math.sqrt(5) * lag / Math.exp(PARAMETERS[first + 1]);
        return Math.exp(PARAMETERS[first] - reach) * (1 + reach + reach * reach / 3);
    }

    private static double[] own(double[] all, int trial) {
        return Arrays.copyOfRange(all, trial * POINTS, (trial + 1) * POINTS);
    }

    private static TrialScatter scatter() {
        return TrialScatter.of(
                TrialScatter.sums(
                        IntStream.range(0, TRIALS)
                                .mapToObj(trial -> own(VALUES, trial))
                                .toList(),
                        POINTS),
                POINTS);
    }

    private static List<CountTrial> counts() {
        return IntStream.range(0, TRIALS)
                .mapToObj(trial -> new CountTrial(own(COUNTS, trial), own(OFFSETS, trial)))
                .toList();
    }

    private static void assertPredictions(JointGaussian dense, TrialCurves curves, double[] values, Cholesky factor) {
        dense.from(SEEN, 3).assertEquals(curves.ofTrial(QUERIES, values, factor).sum(), 1e-8);
        dense.from(SEEN + 3, 3).assertEquals(curves.ofNewTrial(QUERIES).sum(), 1e-8);
        dense.from(SEEN + 6, 3)
                .assertEquals(curves.ofTrial(QUERIES, values, factor).shared(), 1e-8);
    }

    @Test
    void gaussianTrialsGetTheDenseGp() {
        JointGaussian dense = JointGaussian.condition(
                SEEN + 9, TrialCurvesTest::covariance, VALUES, Vectors.filled(SEEN, KERNEL.noise()));
        TrialCurves curves = new TrialCurves(scatter().pool(KERNEL));

        assertThat(scatter().logLikelihood(KERNEL, new double[5])).isCloseTo(dense.logLikelihood(), within(1e-9));
        assertPredictions(dense, curves, own(VALUES, 0), curves.factor(Vectors.filled(POINTS, KERNEL.noise())));
    }

    @Test
    void countsGetTheDenseLaplaceApproximation() {
        JointGaussian dense = JointGaussian.ofCounts(SEEN + 9, TrialCurvesTest::covariance, COUNTS, OFFSETS, false);
        CountCurves.SharedMode shared = CountCurves.mode(
                KERNEL,
                new double[POINTS],
                curve -> CountCurves.sums(CountCurves.modes(KERNEL, curve, counts()), POINTS),
                1e-9);
        CountTrial.TrialMode first =
                CountCurves.modes(KERNEL, shared.curve(), counts()).get(0);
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

        assertPredictions(dense, new TrialCurves(shared.pooled()), first.values(), first.factor());
        assertThat(new CountCurves(counts(), 1e-9).logEvidence(KERNEL, new double[5]))
                .isCloseTo(evidence, within(1e-7));
    }

    @Test
    void gradients() {
        Gradients.check(
                (point, gradient) -> scatter().logLikelihood(new TrialKernel(GRID, point), gradient), PARAMETERS);
        Gradients.check(
                (point, gradient) ->
                        new CountCurves(counts(), 1e-9).logEvidence(new TrialKernel(GRID, point), gradient),
                PARAMETERS,
                1e-4);
    }
}
