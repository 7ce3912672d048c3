package io.copse.partitioning.calibration;

import io.copse.partitioning.model.Predictions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Standardised labels, each with the mean and predictive variance of a prediction that did not see it. */
public record HeldOut(double[] labels, double[] mean, double[] variance) implements Serializable {
    /** Each row gets the noise of its own weight. */
    public static HeldOut of(double[] labels, double[] weights, Predictions predictions) {
        double[] variance = new double[labels.length];
        for (int row = 0; row < variance.length; row++) {
            double latent = predictions.latentVariance()[row];
            variance[row] = latent + (predictions.variance()[row] - latent) / weights[row];
        }
        return new HeldOut(labels, predictions.mean(), variance);
    }

    public static HeldOut concat(List<HeldOut> parts) {
        return new HeldOut(join(parts, HeldOut::labels), join(parts, HeldOut::mean), join(parts, HeldOut::variance));
    }

    /** Each squared error over its variance. */
    public double[] squaredScores() {
        double[] squares = new double[labels.length];
        Arrays.setAll(squares, row -> Math.pow(labels[row] - mean[row], 2) / variance[row]);
        return squares;
    }

    /** The factor for all the variances that makes the labels likeliest. */
    public double likeliestFactor() {
        return Arrays.stream(squaredScores()).average().orElse(1);
    }

    public HeldOut widened(double factor) {
        return new HeldOut(
                labels,
                mean,
                Arrays.stream(variance).map(value -> factor * value).toArray());
    }

    private static double[] join(List<HeldOut> parts, Function<HeldOut, double[]> values) {
        return parts.stream().map(values).flatMapToDouble(Arrays::stream).toArray();
    }
}
