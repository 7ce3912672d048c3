package io.copse.partitioning.calibration;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.fusion.Estimate;
import io.copse.partitioning.model.Predictions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The last step of a prediction, learned from leave-one-out errors: it blends the families' means and corrects the
 * variance by what experts' disagreement says about the error.
 *
 * @param largestVariance the most uncorrected variance that a trial row had. Leave-one-out says nothing about queries
 *     farther from the data, so whatever the GP adds beyond this is passed on unchanged.
 * @param leastVariance a floor. Where every trial row was hit exactly, the next row may still not be.
 */
public record Calibration(Blend blend, VarianceCorrection correction, double largestVariance, double leastVariance)
        implements Serializable {
    /** With fewer trial rows, a correction would be mostly noise, so variances are only ever widened, all alike. */
    private static final int LEAST_ROWS = 100;

    /** This share of the variance is added to a disagreement, to keep its logarithm tame near zero. */
    private static final double DISAGREEMENT_FLOOR = 0.05;

    /** The floor is the variance that this many typical errors, hidden among the trial rows, would give. */
    private static final double UNSEEN_ERRORS = 20;

    /** Errors need not be Gaussian, so the likeliest variance is scaled if its 95% intervals miss this range. */
    private static final double LEAST_COVERAGE = 0.945;

    private static final double MOST_COVERAGE = 0.96;

    /** If only a smaller factor would lower the coverage, most rows are hit exactly and no interval could miss them. */
    private static final double LEAST_NARROWING = 1e-3;

    /**
     * @param guide as in {@link Blend}
     */
    public static Calibration fit(Trials trials, int guide, boolean correctVariance) {
        Blend blend = Blend.fit(trials, guide);
        Calibration plain = new Calibration(blend, VarianceCorrection.NONE, Double.POSITIVE_INFINITY, 0);
        if (!correctVariance) {
            return plain;
        }
        HeldOut heldOut = plain.heldOut(trials);
        if (trials.count() < LEAST_ROWS) {
            return plain.times(widening(heldOut));
        }
        double[][] signals = new double[trials.count()][];
        double meanSquaredError = 0;
        for (int row = 0; row < signals.length; row++) {
            meanSquaredError +=
                    trials.weights()[row] * Math.pow(trials.labels()[row] - heldOut.mean()[row], 2) / signals.length;
            signals[row] = signals(trials.opinions(), row, heldOut.mean()[row]);
        }
        double largest =
                Arrays.stream(plain.apply(trials.opinions()).variance()).max().orElseThrow();
        double least = UNSEEN_ERRORS * meanSquaredError / trials.count();
        VarianceCorrection likeliest = VarianceCorrection.fit(signals, heldOut.squaredScores());
        Calibration unscaled = new Calibration(blend, likeliest, largest, least);
        return unscaled.times(scaleToCover(unscaled.heldOut(trials)));
    }

    /** The likeliest factor for all the variances, but at least 1. */
    static double widening(HeldOut heldOut) {
        return Math.max(1, heldOut.likeliestFactor());
    }

    Calibration times(double factor) {
        return new Calibration(blend, correction.times(factor), largestVariance, factor * leastVariance);
    }

    public static Calibration read(BinaryReader in, int families) {
        return new Calibration(
                Blend.read(in, families),
                VarianceCorrection.read(in, signalCount(families)),
                in.readDouble(),
                in.readDouble());
    }

    public void write(BinaryWriter out) {
        blend.write(out);
        correction.write(out);
        out.writeDouble(largestVariance);
        out.writeDouble(leastVariance);
    }

    public Predictions apply(List<Estimate> families) {
        Predictions predictions = Predictions.zeros(families.get(0).count());
        for (int query = 0; query < predictions.count(); query++) {
            double[] weights = blend.weightsAt(families, query);
            double mean = 0;
            double variance = 0;
            double noise = 0;
            for (int family = 0; family < weights.length; family++) {
                mean += weights[family] * families.get(family).mean()[query];
                variance += weights[family] * families.get(family).totalVariance(query);
                noise += weights[family] * families.get(family).noise()[query];
            }
            double familiar = Math.min(variance, largestVariance);
            double factor = correction.factor(signals(families, query, mean));
            double corrected = Math.max(leastVariance, factor * familiar + (variance - familiar));
            // Away from the data, a correction may no longer take anything off the GP's own variance.
            corrected += blend.remoteness(families, query) * Math.max(0, variance - corrected);
            predictions.mean()[query] = mean;
            predictions.variance()[query] = corrected;
            predictions.latentVariance()[query] = Math.max(0, corrected - factor * Math.min(noise, familiar));
        }
        return predictions;
    }

    /** For {@link io.copse.partitioning.calibration.Novelty}: the labels' variance, 1, on top of any trial row's. */
    public double farVariance(Trials trials) {
        return 1 + Arrays.stream(apply(trials.opinions()).variance()).max().orElse(0);
    }

    public HeldOut heldOut(Trials trials) {
        return HeldOut.of(trials.labels(), trials.weights(), apply(trials.opinions()));
    }

    private static double scaleToCover(HeldOut heldOut) {
        double[] squares = heldOut.squaredScores();
        Arrays.sort(squares);
        double level = Scores.DEFAULT_LEVEL;
        double edge = Math.pow(Scores.normalQuantile((1 + level) / 2), 2);
        // Narrowing is the riskier change, so the excess must be more than a standard error.
        double most = MOST_COVERAGE + Math.sqrt(level * (1 - level) / squares.length);
        double narrowing = squares[(int) (most * squares.length)] / edge;
        double widening = squares[(int) (LEAST_COVERAGE * squares.length)] / edge;
        return narrowing < 1 && narrowing >= LEAST_NARROWING ? narrowing : Math.max(1, widening);
    }

    private static int signalCount(int families) {
        return 2 * families + 1;
    }

    /**
     * For each family, the logarithms of its variance, and of its disagreement within and with the blend. Last comes the
     * mean itself, since errors often grow with the label or vanish at a bound.
     */
    private static double[] signals(List<Estimate> families, int query, double blendedMean) {
        double[] signals = new double[signalCount(families.size())];
        for (int family = 0; family < families.size(); family++) {
            Estimate opinion = families.get(family);
            double variance = opinion.totalVariance(query);
            double gap = opinion.mean()[query] - blendedMean;
            signals[2 * family] = Math.log(variance);
            signals[2 * family + 1] = Math.log((opinion.spread()[query] + gap * gap) / variance + DISAGREEMENT_FLOOR);
        }
        signals[signals.length - 1] = blendedMean;
        return signals;
    }
}
