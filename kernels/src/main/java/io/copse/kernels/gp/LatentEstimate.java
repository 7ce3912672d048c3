package io.copse.kernels.gp;

import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import java.io.Serializable;

/**
 * What one expert, or several fused, say about a batch of queries.
 *
 * @param variance latent variance, without noise
 * @param spread how far the fused experts' means disagree, as a variance
 * @param lossPerRow a single expert's negative log likelihood per training row
 */
public record LatentEstimate(
        double[] mean, double[] variance, double[] priorVariance, double[] noise, double[] spread, double lossPerRow)
        implements Serializable {

    public static LatentEstimate of(Expert expert, Posterior posterior) {
        return of(posterior, expert.noiseVariance(), expert.lossPerRow());
    }

    public static LatentEstimate of(Posterior posterior, double noiseVariance, double lossPerRow) {
        double[] noise = Vectors.filled(posterior.mean().length, noiseVariance);
        return new LatentEstimate(
                posterior.mean(),
                posterior.variance(),
                posterior.priorVariance(),
                noise,
                new double[noise.length],
                lossPerRow);
    }

    /** For an estimate that is neither fused nor corrected, so that its prior variance does not matter. */
    public static LatentEstimate of(LatentGaussians latent) {
        return new LatentEstimate(
                latent.mean(), latent.variance(), latent.variance(), latent.noise(), new double[latent.count()], 0);
    }

    public static LatentEstimate zeros(int count) {
        return of(Posterior.zeros(count), 0, 0);
    }

    public LatentEstimate withMean(double[] value) {
        return new LatentEstimate(value, variance, priorVariance, noise, spread, lossPerRow);
    }

    public int count() {
        return mean.length;
    }

    /** The variance of a new observation of weight 1. */
    public double totalVariance(int query) {
        return variance[query] + noise[query];
    }

    /** In place. */
    public void scaleVariances(double factor) {
        for (int query = 0; query < count(); query++) {
            // Some estimates use one array for both.
            double prior = priorVariance[query];
            variance[query] *= factor;
            priorVariance[query] = factor * prior;
            noise[query] *= factor;
            spread[query] *= factor;
        }
    }

    /** Copies the other's view of one query into this estimate. */
    public void set(int query, LatentEstimate other, int otherQuery) {
        mean[query] = other.mean[otherQuery];
        variance[query] = other.variance[otherQuery];
        priorVariance[query] = other.priorVariance[otherQuery];
        noise[query] = other.noise[otherQuery];
        spread[query] = other.spread[otherQuery];
    }
}
