package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.model.Scores;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The last step of a prediction, learned from leave-one-out errors: it blends the families' means and corrects the
 * variance by what experts' disagreement says about the error.
 *
 * @param blend each family's weight; they sum to 1
 * @param largestVariance the most uncorrected variance that a trial row had. Leave-one-out says nothing about queries
 *     farther from the data, so whatever the GP adds beyond this is passed on unchanged.
 * @param leastVariance a floor. Where every trial row was hit exactly, the next row may still not be.
 */
record Calibration(double[] blend, VarianceCorrection correction, double largestVariance, double leastVariance)
        implements Serializable {
    /** With fewer trial rows, a correction would be mostly noise. */
    private static final int LEAST_ROWS = 100;

    /** This share of the variance is added to a disagreement, to keep its logarithm tame near zero. */
    private static final double DISAGREEMENT_FLOOR = 0.05;

    /** The floor is the variance that this many typical errors, hidden among the trial rows, would give. */
    private static final double UNSEEN_ERRORS = 20;

    /** Errors need not be Gaussian, so the likeliest variance is widened if its 95% intervals cover less than this. */
    private static final double LEAST_COVERAGE = 0.945;

    private static final int BLEND_SWEEPS = 20;

    static Calibration fit(Trials trials, boolean correctVariance) {
        double[] blend = fitBlend(trials);
        Calibration plain = new Calibration(blend, VarianceCorrection.NONE, Double.POSITIVE_INFINITY, 0);
        if (!correctVariance || trials.count() < LEAST_ROWS) {
            return plain;
        }
        HeldOut heldOut = plain.heldOut(trials);
        double[][] signals = new double[trials.count()][];
        double[] squaredErrors = new double[trials.count()];
        double meanSquaredError = 0;
        for (int row = 0; row < signals.length; row++) {
            meanSquaredError +=
                    trials.weights()[row] * Math.pow(trials.labels()[row] - heldOut.mean()[row], 2) / signals.length;
            signals[row] = signals(trials.opinions(), row, heldOut.mean()[row]);
            squaredErrors[row] = Math.pow(trials.labels()[row] - heldOut.mean()[row], 2) / heldOut.variance()[row];
        }
        double largest =
                Arrays.stream(plain.apply(trials.opinions()).variance()).max().orElseThrow();
        double least = UNSEEN_ERRORS * meanSquaredError / trials.count();
        VarianceCorrection likeliest = VarianceCorrection.fit(signals, squaredErrors);
        double widening = wideningToCover(new Calibration(blend, likeliest, largest, least).heldOut(trials));
        return new Calibration(blend, likeliest.times(widening), largest, least);
    }

    private static double wideningToCover(HeldOut heldOut) {
        double[] squaredScores = new double[heldOut.labels().length];
        Arrays.setAll(
                squaredScores,
                row -> Math.pow(heldOut.labels()[row] - heldOut.mean()[row], 2) / heldOut.variance()[row]);
        Arrays.sort(squaredScores);
        double edge = Scores.normalQuantile((1 + Scores.DEFAULT_LEVEL) / 2);
        return Math.max(1, squaredScores[(int) (LEAST_COVERAGE * squaredScores.length)] / (edge * edge));
    }

    static Calibration read(BinaryReader in) {
        return new Calibration(in.readDoubles(), VarianceCorrection.read(in), in.readDouble(), in.readDouble());
    }

    void write(BinaryWriter out) {
        out.writeDoubles(blend);
        correction.write(out);
        out.writeDouble(largestVariance);
        out.writeDouble(leastVariance);
    }

    Predictions apply(List<Opinion> families) {
        Predictions predictions = Predictions.zeros(families.get(0).count());
        for (int query = 0; query < predictions.count(); query++) {
            double mean = 0;
            double variance = 0;
            double noise = 0;
            for (int family = 0; family < blend.length; family++) {
                mean += blend[family] * families.get(family).mean()[query];
                variance += blend[family] * families.get(family).totalVariance(query);
                noise += blend[family] * families.get(family).noise()[query];
            }
            double familiar = Math.min(variance, largestVariance);
            double factor = correction.factor(signals(families, query, mean));
            predictions.mean()[query] = mean;
            predictions.variance()[query] = Math.max(leastVariance, factor * familiar + (variance - familiar));
            predictions.latentVariance()[query] =
                    Math.max(0, predictions.variance()[query] - factor * Math.min(noise, familiar));
        }
        return predictions;
    }

    /** The trial rows' predictions, each with the noise of its own weight. */
    HeldOut heldOut(Trials trials) {
        Predictions predictions = apply(trials.opinions());
        double[] variance = new double[trials.count()];
        for (int row = 0; row < variance.length; row++) {
            double latent = predictions.latentVariance()[row];
            variance[row] = latent + (predictions.variance()[row] - latent) / trials.weights()[row];
        }
        return new HeldOut(trials.labels(), predictions.mean(), variance);
    }

    /** For each family, the logarithms of its variance, and of its disagreement within and with the blend. */
    private static double[] signals(List<Opinion> families, int query, double blendedMean) {
        double[] signals = new double[2 * families.size()];
        for (int family = 0; family < families.size(); family++) {
            Opinion opinion = families.get(family);
            double variance = opinion.totalVariance(query);
            double gap = opinion.mean()[query] - blendedMean;
            signals[2 * family] = Math.log(variance);
            signals[2 * family + 1] = Math.log((opinion.spread()[query] + gap * gap) / variance + DISAGREEMENT_FLOOR);
        }
        return signals;
    }

    /** Minimises the weighted squared error over the simplex by moving weight between pairs of families. */
    private static double[] fitBlend(Trials trials) {
        List<Opinion> families = trials.opinions();
        double[] blend = new double[families.size()];
        Arrays.fill(blend, 1.0 / blend.length);
        for (int sweep = 0; sweep < BLEND_SWEEPS; sweep++) {
            for (int to = 0; to < blend.length; to++) {
                for (int from = 0; from < to; from++) {
                    double pull = 0;
                    double squares = Double.MIN_NORMAL;
                    for (int row = 0; row < trials.count(); row++) {
                        double error = trials.labels()[row];
                        for (int family = 0; family < blend.length; family++) {
                            error -= blend[family] * families.get(family).mean()[row];
                        }
                        double gap = families.get(to).mean()[row]
                                - families.get(from).mean()[row];
                        pull += trials.weights()[row] * gap * error;
                        squares += trials.weights()[row] * gap * gap;
                    }
                    double moved = Math.max(-blend[to], Math.min(blend[from], pull / squares));
                    blend[to] += moved;
                    blend[from] -= moved;
                }
            }
        }
        return blend;
    }
}
