package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Blends.LEAST_ROWS_TO_CORRECT;
import static io.copse.kernels.Defaults.Blends.STUDENT_ROWS;
import static io.copse.kernels.Defaults.Blends.UNSEEN_ERRORS;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.GaussianDistribution;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.Normal;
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
    /** Leaves the estimate of a single family as it is. */
    public static final Calibration NONE = uncorrected(Blend.fixed(1));

    /** This share of the variance is added to a disagreement, to keep its logarithm tame near zero. */
    private static final double DISAGREEMENT_FLOOR = 0.05;

    private static final double LEAST_NOISE_SHARE = 1e-3;

    /** Errors need not be Gaussian, so the likeliest variance is scaled if its 95% intervals miss this range. */
    private static final double LEAST_COVERAGE = 0.945;

    private static final double MOST_COVERAGE = 0.96;

    /** If only a smaller factor would lower the coverage, most rows are hit exactly and no interval could miss them. */
    private static final double LEAST_NARROWING = 1e-3;

    private static final double[] NO_SIGNALS = {};

    /** Blends the families and leaves their variances alone. */
    public static Calibration uncorrected(Blend blend) {
        return new Calibration(blend, VarianceCorrection.NONE, Double.POSITIVE_INFINITY, 0);
    }

    /**
     * Fits a correction of the variance.
     *
     *
     * @param robust whether to fit by a loss for heavy tails, since a learned shape will follow
     */
    public static Calibration fit(HeldOut trials, Blend blend, boolean robust) {
        if (trials.count() < LEAST_ROWS_TO_CORRECT) {
            return widening(trials, blend, 1);
        }
        Calibration plain = uncorrected(blend);
        LatentGaussians heldOut = plain.applyTo(trials);
        double[] squaredScores = squaredScores(trials, heldOut);

        double[][] signals = new double[trials.count()][];
        int used = signalCount(trials.estimates().size()) - trials.estimates().size();
        double meanSquaredError = 0;
        for (int row = 0; row < signals.length; row++) {
            meanSquaredError +=
                    trials.weights()[row] * Math.pow(trials.labels()[row] - heldOut.mean()[row], 2) / signals.length;
            signals[row] = Arrays.copyOf(signals(trials.estimates(), row, heldOut.mean()[row]), used);
        }
        double largest = plain.largestVarianceAmong(trials);
        double least = UNSEEN_ERRORS * meanSquaredError / trials.count();
        VarianceCorrection likeliest = VarianceCorrection.fit(signals, squaredScores, robust);
        Calibration unscaled = new Calibration(blend, likeliest, largest, least);
        // A learned shape sets the coverage itself.
        return robust ? unscaled : unscaled.times(scaleToCover(squaredScores(trials, unscaled.applyTo(trials))));
    }

    /** One factor, which can only widen the intervals, for rows whose squared errors are too small by {@code optimism}. */
    public static Calibration widening(HeldOut trials, Blend blend, double optimism) {
        Calibration plain = uncorrected(blend);
        double meanSquaredScore = Arrays.stream(squaredScores(trials, plain.applyTo(trials)))
                .average()
                .orElse(1);
        return plain.times(Math.max(1, optimism * meanSquaredScore * (1 + STUDENT_ROWS / Math.max(1, trials.count()))));
    }

    /** Of a calibration that changes all variances alike. */
    public double uniformFactor() {
        return correction.factor(NO_SIGNALS);
    }

    public Calibration times(double factor) {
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

    public LatentGaussians apply(List<LatentEstimate> families) {
        LatentGaussians predictions = LatentGaussians.zeros(families.get(0).count());
        for (int query = 0; query < predictions.count(); query++) {
            double[] weights = blend.weightsAt(families, query);
            double mean = 0;
            double latent = 0;
            // With no family, all that is known is the labels' own mean and variance.
            double noise = blend.isEmpty() ? 1 : 0;
            for (int family = 0; family < weights.length; family++) {
                if (weights[family] == 0) {
                    continue;
                }
                mean += weights[family] * families.get(family).mean()[query];
                latent += weights[family] * families.get(family).variance()[query];
                noise += weights[family] * families.get(family).noise()[query];
            }
            double variance = latent + noise;
            double familiar = Math.min(variance, largestVariance);
            double factor =
                    correction.factor(correction.ranges().length == 0 ? NO_SIGNALS : signals(families, query, mean));
            double corrected = Math.max(leastVariance, factor * familiar + (variance - familiar));
            // Away from the data, a correction may no longer take anything off the GP's own variance.
            corrected += blend.remoteness(families, query) * Math.max(0, variance - corrected);
            predictions.mean()[query] = mean;
            predictions.noise()[query] = Math.min(corrected, factor * Math.min(noise, familiar));
            // Not by subtraction where nothing changed, which would lose a latent variance far below the noise.
            predictions.variance()[query] = corrected == variance && factor == 1 && noise <= familiar
                    ? latent
                    : corrected - predictions.noise()[query];
        }
        return predictions;
    }

    /** The most that any of the rows is given, at weight 1. */
    public double largestVarianceAmong(HeldOut trials) {
        return Arrays.stream(new GaussianDistribution(apply(trials.estimates())).variance())
                .max()
                .orElse(0);
    }

    /** Each row gets the noise of its own weight. */
    public LatentGaussians applyTo(HeldOut trials) {
        LatentGaussians latent = apply(trials.estimates());
        Arrays.setAll(latent.noise(), row -> latent.noise()[row] / trials.weights()[row]);
        return latent;
    }

    /** Each squared error over its variance. */
    private static double[] squaredScores(HeldOut trials, LatentGaussians latent) {
        return Vectors.of(
                trials.count(),
                row -> Math.pow(trials.labels()[row] - latent.mean()[row], 2)
                        / (latent.variance()[row] + latent.noise()[row]));
    }

    private static double scaleToCover(double[] squares) {
        Arrays.sort(squares);
        double level = Scores.DEFAULT_LEVEL;
        double edge = Math.pow(Normal.quantile((1 + level) / 2), 2);
        // Narrowing is the riskier change, so the excess must be more than a standard error.
        double most = MOST_COVERAGE + Math.sqrt(level * (1 - level) / squares.length);
        double narrowing = squares[(int) (most * squares.length)] / edge;
        double widening = squares[(int) (LEAST_COVERAGE * squares.length)] / edge;
        return narrowing < 1 && narrowing >= LEAST_NARROWING ? narrowing : Math.max(1, widening);
    }

    private static int signalCount(int families) {
        return 3 * families + 1;
    }

    /**
     * For each family, the logarithms of its variance, and of its disagreement within and with the blend. Then comes the mean itself, since errors often grow with the label or vanish at a bound. Last are the shares of noise in each family's variance, which only models of format version 2 use.
     */
    private static double[] signals(List<LatentEstimate> families, int query, double blendedMean) {
        double[] signals = new double[signalCount(families.size())];
        for (int family = 0; family < families.size(); family++) {
            LatentEstimate estimate = families.get(family);
            double variance = estimate.totalVariance(query);
            double gap = estimate.mean()[query] - blendedMean;
            signals[2 * family] = Math.log(variance);
            signals[2 * families.size() + 1 + family] =
                    Math.log(estimate.noise()[query] / variance + LEAST_NOISE_SHARE);
            signals[2 * family + 1] = Math.log((estimate.spread()[query] + gap * gap) / variance + DISAGREEMENT_FLOOR);
        }
        signals[2 * families.size()] = blendedMean;
        return signals;
    }
}
