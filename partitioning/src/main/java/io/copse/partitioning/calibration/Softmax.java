package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Blends.SOFTMAX_OFFSET_PRECISION;
import static io.copse.kernels.Defaults.Blends.SOFTMAX_SLOPE_PRECISION;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Calibrates the classes' blended log odds, as Platt's scaling does those of one class.
 *
 * @param slope on how far a class's log odds lie above its usual ones; never negative
 * @param offsets one for each class that has rows
 */
public record Softmax(double slope, double[] offsets) implements Serializable {
    private static final double TOLERANCE = 1e-3;

    /**
     * Minimises the log loss.
     *
     * @param scores by row and class
     * @param labels each row's place among the classes
     */
    public static Softmax fit(double[][] scores, int[] labels, double[] weights, double[] shares) {
        double[] prior = Vectors.of(shares.length + 1, at -> at < shares.length ? Math.log(shares[at]) : 1);
        Softmax best = of(Newton.minimise(at -> expand(at, prior, scores, labels, weights), prior, TOLERANCE));
        return best.slope > 0 ? best : new Softmax(0, of(prior).offsets);
    }

    /** With the slope that suits some later rows, if that is less sure. The offsets stay, since the model has seen how common the classes were among those. */
    public Softmax withSlopeFor(double[][] scores, int[] labels, double[] weights) {
        double[] prior = Arrays.copyOf(offsets, offsets.length + 1);
        prior[offsets.length] = slope;
        return new Softmax(
                Math.max(
                        0,
                        Math.min(
                                slope,
                                Newton.minimise(
                                        at -> {
                                            double[] coefficients = prior.clone();
                                            coefficients[offsets.length] = at[0];
                                            Newton.Expansion all = expand(coefficients, prior, scores, labels, weights);
                                            return new Newton.Expansion(
                                                    all.loss(),
                                                    new double[] {all.gradient()[offsets.length]},
                                                    new double[][] {{all.hessian()[offsets.length][offsets.length]}});
                                        },
                                        new double[] {slope},
                                        TOLERANCE)[0])),
                offsets);
    }

    public static Softmax read(BinaryReader in, int classes) {
        return new Softmax(in.readDouble(), in.readDoubles(classes));
    }

    public void write(BinaryWriter out) {
        out.writeDouble(slope);
        out.writeDoubles(offsets);
    }

    /** From one row's scores. */
    public double[] probabilities(double[] scores) {
        double[] odds = Vectors.plus(offsets, slope, scores);
        double most = Double.NEGATIVE_INFINITY;
        for (double logOdds : odds) {
            most = Math.max(most, logOdds);
        }
        double total = 0;
        for (int index = 0; index < odds.length; index++) {
            odds[index] = Math.exp(odds[index] - most);
            total += odds[index];
        }
        for (int index = 0; index < odds.length; index++) {
            odds[index] /= total;
        }
        return odds;
    }

    /** The offsets, and then the slope. */
    private static Softmax of(double[] coefficients) {
        return new Softmax(coefficients[coefficients.length - 1], Arrays.copyOf(coefficients, coefficients.length - 1));
    }

    /** The derivatives are the mean and the covariance of a class's inputs under the probabilities. */
    static Newton.Expansion expand(double[] at, double[] prior, double[][] scores, int[] labels, double[] weights) {
        Softmax softmax = of(at);
        int slope = at.length - 1;
        // As in Platt's scaling, rows that never mix count as one row of mixing, or the slope would grow without bound.
        double doubt = 1.0 / (labels.length + 1);
        double loss = 0;
        double[] gradient = new double[at.length];
        double[][] hessian = new double[at.length][at.length];
        for (int row = 0; row < labels.length; row++) {
            double[] mean = Arrays.copyOf(softmax.probabilities(scores[row]), at.length);

            for (int index = 0; index < slope; index++) {
                double target = weights[row] * ((index == labels[row] ? 1 - doubt : 0) + doubt / slope);
                loss -= target * Math.log(Math.max(Double.MIN_NORMAL, mean[index]));
                gradient[index] -= target;
                gradient[slope] -= target * scores[row][index];
                double weight = weights[row] * mean[index];
                mean[slope] += mean[index] * scores[row][index];
                hessian[index][index] += weight;
                hessian[index][slope] += weight * scores[row][index];
                hessian[slope][index] += weight * scores[row][index];
                hessian[slope][slope] += weight * scores[row][index] * scores[row][index];
            }
            Vectors.addScaled(gradient, weights[row], mean);

            for (int index = 0; index < at.length; index++) {
                Vectors.addScaled(hessian[index], -weights[row] * mean[index], mean);
            }
        }
        for (int index = 0; index < at.length; index++) {
            double precision = index == slope ? SOFTMAX_SLOPE_PRECISION : SOFTMAX_OFFSET_PRECISION;
            loss += precision * Math.pow(at[index] - prior[index], 2) / 2;
            gradient[index] += precision * (at[index] - prior[index]);
            hessian[index][index] += precision;
        }
        return new Newton.Expansion(loss, gradient, hessian);
    }
}
