package io.copse.kernels.data;

import java.io.Serializable;

/**
 * One expert's belief about the latent function at each of a batch of points.
 *
 * @param variance latent variance, without noise
 * @param priorVariance the latent variance before the expert saw any row
 */
public record Posterior(double[] mean, double[] variance, double[] priorVariance) implements Serializable {
    public static Posterior zeros(int count) {
        return new Posterior(new double[count], new double[count], new double[count]);
    }
}
