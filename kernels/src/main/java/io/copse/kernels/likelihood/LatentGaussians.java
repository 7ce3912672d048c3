package io.copse.kernels.likelihood;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * What inference hands to a {@link Likelihood}: for each row a Gaussian belief about the latent function, and the
 * variance of the noise.
 */
public record LatentGaussians(double[] mean, double[] variance, double[] noise) implements Serializable {
    public static LatentGaussians zeros(int count) {
        return new LatentGaussians(new double[count], new double[count], new double[count]);
    }

    static LatentGaussians ofRow(double mean, double variance, double noise) {
        return new LatentGaussians(new double[] {mean}, new double[] {variance}, new double[] {noise});
    }

    public double totalVariance(int row) {
        return variance[row] + noise[row];
    }

    public int count() {
        return mean.length;
    }

    public LatentGaussians select(int[] rows) {
        return new LatentGaussians(
                Indices.select(mean, rows), Indices.select(variance, rows), Indices.select(noise, rows));
    }

    /** Copies row {@code i} of the part to position {@code positions[i]} of this batch. */
    public void place(LatentGaussians part, int[] positions) {
        for (int i = 0; i < positions.length; i++) {
            mean[positions[i]] = part.mean[i];
            variance[positions[i]] = part.variance[i];
            noise[positions[i]] = part.noise[i];
        }
    }

    /** Changes every row, in place, to that of {@code shift + scale * f}. */
    public LatentGaussians rescale(double shift, double scale) {
        for (int row = 0; row < count(); row++) {
            mean[row] = shift + scale * mean[row];
            variance[row] *= scale * scale;
            noise[row] *= scale * scale;
        }
        return this;
    }

    /** The moments of a mixture, in which the parts' disagreement counts as latent variance. The weights need not sum to 1. */
    public static LatentGaussians mix(List<LatentGaussians> parts, double[] weights) {
        double total = Arrays.stream(weights).sum();
        LatentGaussians mixed = zeros(parts.get(0).count());
        for (int part = 0; part < weights.length; part++) {
            Vectors.addScaled(mixed.mean, weights[part] / total, parts.get(part).mean);
            Vectors.addScaled(mixed.noise, weights[part] / total, parts.get(part).noise);
        }
        for (int part = 0; part < weights.length; part++) {
            for (int row = 0; row < mixed.count(); row++) {
                double gap = parts.get(part).mean[row] - mixed.mean[row];
                mixed.variance[row] += weights[part] / total * (parts.get(part).variance[row] + gap * gap);
            }
        }
        return mixed;
    }
}
