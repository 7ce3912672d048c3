package io.copse.partitioning.fusion;

import io.copse.kernels.data.Posterior;
import io.copse.kernels.gp.Expert;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What one expert, or several fused, say about a batch of queries.
 *
 * @param variance latent variance, without noise
 * @param spread how far the fused experts' means disagree, as a variance
 * @param lossPerRow a single expert's negative log likelihood per training row
 */
public record Estimate(
        double[] mean, double[] variance, double[] priorVariance, double[] noise, double[] spread, double lossPerRow)
        implements Serializable {

    public static Estimate of(Expert expert, Posterior posterior) {
        return of(posterior, expert.noiseVariance(), expert.lossPerRow());
    }

    public static Estimate of(Posterior posterior, double noiseVariance, double lossPerRow) {
        double[] noise = new double[posterior.mean().length];
        Arrays.fill(noise, noiseVariance);
        return new Estimate(
                posterior.mean(),
                posterior.variance(),
                posterior.priorVariance(),
                noise,
                new double[noise.length],
                lossPerRow);
    }

    public static Estimate zeros(int count) {
        return of(Posterior.zeros(count), 0, 0);
    }

    public int count() {
        return mean.length;
    }

    /** The variance of a new observation of weight 1. */
    public double totalVariance(int query) {
        return variance[query] + noise[query];
    }

    /** Copies the other's view of one query into this opinion. */
    public void set(int query, Estimate other, int otherQuery) {
        mean[query] = other.mean[otherQuery];
        variance[query] = other.variance[otherQuery];
        priorVariance[query] = other.priorVariance[otherQuery];
        noise[query] = other.noise[otherQuery];
        spread[query] = other.spread[otherQuery];
    }
}
