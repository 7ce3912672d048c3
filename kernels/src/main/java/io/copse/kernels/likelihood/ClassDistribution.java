package io.copse.kernels.likelihood;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Probabilities of classes, as a distribution of the class's number.
 *
 * @param probabilities by row and class
 * @param doubts for each row, the typical variance of a probability
 */
public record ClassDistribution(double[][] probabilities, double[] doubts) implements PredictiveDistribution {
    /** Keeps a log loss finite. */
    public static final double LEAST_PROBABILITY = 1e-15;

    static ClassDistribution decode(double[] values) {
        return new ClassDistribution(
                new double[][] {Arrays.copyOfRange(values, 1, values.length)}, new double[] {values[0]});
    }

    @Override
    public double[] encode(int row) {
        return Distributions.joined(Distributions.encode(Distributions.CLASSES, doubts[row]), probabilities[row]);
    }

    /** Returns the thresholds, if there are none or one for each class. */
    public static double[] requireThresholds(double[] thresholds, int classes) {
        if (thresholds.length > 0 && thresholds.length != classes) {
            throw new InvalidInputException("Param thresholds has " + thresholds.length + " values, and there are "
                    + classes + " classes. Give one for each.");
        }
        return thresholds;
    }

    /** The class whose probability is largest over its threshold, as in MLlib; with no thresholds, the likeliest. */
    public int choose(int row, double[] thresholds) {
        int best = 0;
        double most = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < probabilities[row].length; index++) {
            double merit = probabilities[row][index] / (thresholds.length == 0 ? 1 : thresholds[index]);
            if (merit > most) {
                best = index;
                most = merit;
            }
        }
        return best;
    }

    @Override
    public int count() {
        return doubts.length;
    }

    @Override
    public double mean(int row) {
        return IntStream.range(0, probabilities[row].length)
                .mapToDouble(index -> index * probabilities[row][index])
                .sum();
    }

    @Override
    public double variance(int row) {
        double mean = mean(row);
        return IntStream.range(0, probabilities[row].length)
                .mapToDouble(index -> (index - mean) * (index - mean) * probabilities[row][index])
                .sum();
    }

    @Override
    public double latentVariance(int row) {
        return doubts[row];
    }

    @Override
    public double quantile(int row, double probability) {
        int last = probabilities[row].length - 1;
        return IntStream.range(0, last)
                .filter(index -> cdf(row, index) >= probability)
                .findFirst()
                .orElse(last);
    }

    @Override
    public double cdf(int row, double label) {
        return IntStream.range(0, probabilities[row].length)
                .filter(index -> index <= label)
                .mapToDouble(index -> probabilities[row][index])
                .sum();
    }

    @Override
    public double logDensity(int row, double label) {
        return Math.log(Math.max(LEAST_PROBABILITY, probabilities[row][(int) label]));
    }

    @Override
    public PredictiveDistribution select(int... rows) {
        double[][] selected = new double[rows.length][];
        Arrays.setAll(selected, at -> probabilities[rows[at]]);
        return new ClassDistribution(selected, Indices.select(doubts, rows));
    }
}
