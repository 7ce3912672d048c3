package io.copse.kernels.gp;

import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import java.io.Serializable;
import java.util.List;

/**
 * What one expert, or several fused, say about a batch of queries.
 *
 * @param variance latent variance, without noise
 * @param spread how far the fused experts' means disagree, as a variance
 * @param lossPerRow a single expert's negative log likelihood per training row
 * @param outputs each array holds the queries of one output after another
 */
public record LatentEstimate(
        double[] mean,
        double[] variance,
        double[] priorVariance,
        double[] noise,
        double[] spread,
        double lossPerRow,
        int outputs)
        implements Serializable {
    public LatentEstimate(
            double[] mean,
            double[] variance,
            double[] priorVariance,
            double[] noise,
            double[] spread,
            double lossPerRow) {
        this(mean, variance, priorVariance, noise, spread, lossPerRow, 1);
    }

    /** One estimate of all the outputs. */
    public static LatentEstimate sideBySide(List<LatentEstimate> outputs) {
        int count = outputs.get(0).count();
        LatentEstimate all = zeros(
                outputs.size() * count,
                1,
                outputs.stream()
                        .mapToDouble(LatentEstimate::lossPerRow)
                        .average()
                        .orElseThrow());
        for (int at = 0; at < all.count(); at++) {
            all.set(at, outputs.get(at / count), at % count);
        }
        return all.ofOutputs(outputs.size());
    }

    public static LatentEstimate zeros(int count, int outputs, double lossPerRow) {
        return of(Posterior.zeros(count * outputs), 0, lossPerRow).ofOutputs(outputs);
    }

    /** The same arrays, read as so many outputs. */
    public LatentEstimate ofOutputs(int value) {
        return new LatentEstimate(mean, variance, priorVariance, noise, spread, lossPerRow, value);
    }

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
        return new LatentEstimate(value, variance, priorVariance, noise, spread, lossPerRow, outputs);
    }

    public int count() {
        return mean.length / outputs;
    }

    /** The variance of a new observation of weight 1. */
    public double totalVariance(int query) {
        return variance[query] + noise[query];
    }

    /** Says nothing of a query, in any output. */
    public void abstain(int query) {
        for (int at = query; at < mean.length; at += count()) {
            variance[at] = Double.POSITIVE_INFINITY;
        }
    }

    public boolean abstains(int query) {
        return variance[query] == Double.POSITIVE_INFINITY;
    }

    /** In place. */
    public void scaleVariances(double factor) {
        for (int query = 0; query < mean.length; query++) {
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
        for (int to = query, from = otherQuery; to < mean.length; to += count(), from += other.count()) {
            mean[to] = other.mean[from];
            variance[to] = other.variance[from];
            priorVariance[to] = other.priorVariance[from];
            noise[to] = other.noise[from];
            spread[to] = other.spread[from];
        }
    }
}
