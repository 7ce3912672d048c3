package io.copse.partitioning.encode;

import static io.copse.kernels.Defaults.Encoding.SIGNIFICANT_SCORE;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/** One term of a backfit: an effect for each slot, Gaussian about zero. */
final class RandomEffect {
    /** Bounds on the noise variance over the effects' variance; beyond them a term is all or nothing anyway. */
    private static final double LEAST_PRIOR_WEIGHT = 1e-4;

    private static final double GREATEST_PRIOR_WEIGHT = 1e7;
    private static final double FIRST_PRIOR_WEIGHT = 5;

    final Slotting slotting;
    final int[] slotOfRow;
    final double[] effects;
    final double[] slotWeights;
    private final double[] rowWeights;
    private double priorWeight;

    RandomEffect(Slotting slotting, Rows rows) {
        this(slotting, slotting.slotsOf(rows.points()), rows.weights(), FIRST_PRIOR_WEIGHT);
    }

    private RandomEffect(Slotting slotting, int[] slotOfRow, double[] rowWeights, double priorWeight) {
        this.slotting = slotting;
        this.slotOfRow = slotOfRow;
        this.rowWeights = rowWeights;
        this.priorWeight = priorWeight;
        effects = new double[slotting.slots()];
        slotWeights = new double[effects.length];
        for (int row = 0; row < slotOfRow.length; row++) {
            slotWeights[slotOfRow[row]] += rowWeights[row];
        }
    }

    /** The same term with its variance, but with no effects yet and other weights for the rows. */
    RandomEffect restarted(double[] weights) {
        return new RandomEffect(slotting, slotOfRow, weights, priorWeight);
    }

    /** The noise variance over the effects' variance: a slot is shrunk as if it had this much more weight at zero. */
    double priorWeight() {
        return priorWeight;
    }

    /** Sets the effects to their posterior means given all other terms, and keeps the residuals in step. */
    void update(double[] residuals) {
        double[] steps = partialSums(residuals);
        for (int slot = 0; slot < effects.length; slot++) {
            double effect = steps[slot] / (slotWeights[slot] + priorWeight);
            steps[slot] = effect - effects[slot];
            effects[slot] = effect;
        }
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] -= steps[slotOfRow[row]];
        }
    }

    /** Takes out and returns the effects' mean, which plain backfitting hands to the intercept only very slowly. */
    double centre() {
        double sum = 0;
        int filled = 0;
        for (int slot = 0; slot < effects.length; slot++) {
            sum += effects[slot];
            filled += slotWeights[slot] > 0 ? 1 : 0;
        }
        double mean = sum / Math.max(1, filled);
        for (int slot = 0; slot < effects.length; slot++) {
            effects[slot] -= slotWeights[slot] > 0 ? mean : 0;
        }
        return mean;
    }

    /** How many of the effects the rows determine, rather than the prior. */
    double freedom() {
        double freedom = 0;
        for (double weight : slotWeights) {
            freedom += weight / (weight + priorWeight);
        }
        return freedom;
    }

    /** One fixed-point step towards the likeliest variance of the effects. */
    void learnVariance(double noiseVariance) {
        double squares = Vectors.dot(effects, effects);
        double learned = squares > 0 ? noiseVariance * freedom() / squares : GREATEST_PRIOR_WEIGHT;
        priorWeight = Math.max(LEAST_PRIOR_WEIGHT, Math.min(GREATEST_PRIOR_WEIGHT, learned));
    }

    /** Whether the slots differ by more than noise explains: a chi-squared test, by its cube root's normal limit. */
    boolean isSignificant(double[] residuals, double noiseVariance) {
        double[] sums = partialSums(residuals);
        double mean = Arrays.stream(sums).sum() / Arrays.stream(slotWeights).sum();
        double squares = 0;
        int freedom = -1;
        for (int slot = 0; slot < sums.length; slot++) {
            if (slotWeights[slot] > 0) {
                squares += slotWeights[slot] * Math.pow(sums[slot] / slotWeights[slot] - mean, 2);
                freedom++;
            }
        }
        double variance = 2.0 / (9 * freedom);
        return freedom > 0
                && Math.cbrt(squares / noiseVariance / freedom)
                        > 1 - variance + SIGNIFICANT_SCORE * Math.sqrt(variance);
    }

    /** By slot, the weighted sum of what the other terms leave of the labels. */
    private double[] partialSums(double[] residuals) {
        double[] sums = Vectors.of(effects.length, slot -> slotWeights[slot] * effects[slot]);
        for (int row = 0; row < residuals.length; row++) {
            sums[slotOfRow[row]] += rowWeights[row] * residuals[row];
        }
        return sums;
    }
}
