package io.copse.partitioning.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.GaussianDistribution;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every label is zero, so a family's mean is its error. */
class CalibrationTest {
    private static final int ROWS = 8000;

    private final SplittableRandom random = new SplittableRandom(1);

    private LatentEstimate family(IntToDoubleFunction trueVariance, IntToDoubleFunction claimedVariance) {
        Posterior posterior = Posterior.zeros(ROWS);
        Arrays.setAll(posterior.mean(), row -> Math.sqrt(trueVariance.applyAsDouble(row)) * random.nextGaussian());
        Arrays.setAll(posterior.variance(), claimedVariance);
        Arrays.fill(posterior.priorVariance(), 1);
        return LatentEstimate.of(posterior, 0, 0);
    }

    private static HeldOut trials(LatentEstimate... families) {
        double[] weights = new double[ROWS];
        Arrays.fill(weights, 1);
        return new HeldOut(new double[ROWS], weights, List.of(families));
    }

    private static LatentEstimate view(double mean, double variance) {
        return LatentEstimate.of(new Posterior(new double[] {mean}, new double[] {variance}, new double[] {1}), 0, 0);
    }

    @Test
    void independentErrorsAreWeightedByTheirPrecision() {
        HeldOut trials = trials(family(row -> 1, row -> 1), family(row -> 2, row -> 1), family(row -> 2, row -> 1));
        assertThat(Blend.fit(trials, Objective.SQUARED_ERROR, Blend.NO_GUIDE).weights())
                .containsExactly(new double[] {0.5, 0.25, 0.25}, within(0.02));
    }

    @Test
    void logOddsAreBlendedByTheLogLossAndNeverNegatively() {
        List<LatentEstimate> families =
                List.of(family(row -> 4, row -> 1), family(row -> 4, row -> 1), family(row -> 4, row -> 1));
        double[] labels = Vectors.of(
                ROWS,
                row -> random.nextDouble()
                                < Objective.LOGISTIC.mean(0.7 * families.get(0).mean()[row]
                                        + 0.3 * families.get(1).mean()[row]
                                        - 0.3 * families.get(2).mean()[row])
                        ? 1
                        : 0);
        double[] weights = Blend.fitWeights(new HeldOut(labels, trials().weights(), families), Objective.LOGISTIC);
        assertThat(weights).containsExactly(new double[] {0.7, 0.3, 0}, within(0.05));
        assertThat(weights[2]).isZero();
    }

    @Test
    void aFamilyCountsMoreWhereItIsRightlyConfident() {
        IntToDoubleFunction goodOnEven = row -> row % 2 == 0 ? 0.01 : 0.09;
        IntToDoubleFunction goodOnOdd = row -> goodOnEven.applyAsDouble(row + 1);
        HeldOut trials = trials(family(goodOnEven, goodOnEven), family(goodOnOdd, goodOnOdd));
        Blend blend = Blend.fit(trials, Objective.SQUARED_ERROR, Blend.NO_GUIDE);
        assertThat(blend.weightsAt(trials.estimates(), 0)).containsExactly(new double[] {0.9, 0.1}, within(0.03));
        assertThat(blend.weightsAt(trials.estimates(), 1)).containsExactly(new double[] {0.1, 0.9}, within(0.03));
    }

    @Test
    void farFromTheDataTheGuideTakesOverAndTheVarianceNeverShrinks() {
        // Among the data the guide is the worse family, and both overstate their variance tenfold.
        HeldOut trials = trials(family(row -> 0.001, row -> 0.01), family(row -> 0.0001, row -> 0.001));
        Calibration calibration = Calibration.fit(trials, Blend.fit(trials, Objective.SQUARED_ERROR, 0), false);
        List<LatentGaussians> outwards = IntStream.rangeClosed(1, 100)
                .mapToObj(step -> calibration.apply(List.of(view(1, step / 100.0), view(0, 0.001))))
                .toList();
        assertThat(outwards.get(0).mean()[0]).isLessThan(0.2);
        assertThat(outwards.get(99).mean()[0]).isGreaterThan(0.98);
        assertThat(outwards.get(99).variance()[0]).isCloseTo(1, within(0.02));
        assertThat(outwards.stream().map(predictions -> predictions.variance()[0]))
                .isSorted();
    }

    @Test
    void heavyTailedErrorsStillGetIntervalsThatCoverAsPromised() {
        LatentEstimate errors = family(row -> row % 100 == 0 ? 100 : 0.01, row -> 0.5);
        HeldOut trials = new HeldOut(errors.mean(), trials().weights(), List.of(family(row -> 0, row -> 0.5)));
        Calibration calibration =
                Calibration.fit(trials, Blend.fit(trials, Objective.SQUARED_ERROR, Blend.NO_GUIDE), false);
        Scores scores = Scores.of(new GaussianDistribution(calibration.applyTo(trials)), trials.labels());
        assertThat(scores.coverage()).isBetween(0.945, 0.965);
    }

    @Test
    void switchedOffItLeavesThePosteriorAlone() {
        Calibration calibration =
                Calibration.uncorrected(Blend.fit(trials(family(row -> 1, row -> 0.01)), Objective.SQUARED_ERROR, 0));
        assertThat(calibration.apply(List.of(view(3, 0.2))).variance()).containsExactly(0.2);
    }

    @Test
    void rowsThatHadASayInTheModelOnlyWiden() {
        HeldOut tooWide = trials(family(row -> 0.01, row -> 1));
        assertThat(Calibration.widening(tooWide, Blend.fit(tooWide, Objective.SQUARED_ERROR, 0), 1.5)
                        .uniformFactor())
                .isEqualTo(1);
        HeldOut right = trials(family(row -> 1, row -> 1));
        assertThat(Calibration.widening(right, Blend.fit(right, Objective.SQUARED_ERROR, 0), 1.5)
                        .uniformFactor())
                .isCloseTo(1.5, within(0.07));
    }
}
