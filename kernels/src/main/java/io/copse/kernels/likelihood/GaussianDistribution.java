package io.copse.kernels.likelihood;

/** The closed forms for a {@link GaussianLikelihood}. */
public record GaussianDistribution(LatentGaussians latent) implements PredictiveDistribution {
    /** One row of which only the mean and the predictive variance are known. */
    public static GaussianDistribution of(double mean, double variance) {
        return new GaussianDistribution(
                new LatentGaussians(new double[] {mean}, new double[1], new double[] {variance}));
    }

    @Override
    public int count() {
        return latent.count();
    }

    @Override
    public double mean(int row) {
        return latent.mean()[row];
    }

    @Override
    public double variance(int row) {
        return latent.variance()[row] + latent.noise()[row];
    }

    @Override
    public double latentVariance(int row) {
        return latent.variance()[row];
    }

    @Override
    public double quantile(int row, double probability) {
        return mean(row) + Normal.quantile(probability) * Math.sqrt(variance(row));
    }

    @Override
    public double cdf(int row, double label) {
        return Normal.cdf((label - mean(row)) / Math.sqrt(variance(row)));
    }

    @Override
    public double logDensity(int row, double label) {
        return Normal.logDensity(label - mean(row), variance(row));
    }

    /** Gneiting and Raftery, "Strictly Proper Scoring Rules, Prediction, and Estimation" (2007). */
    @Override
    public double crps(int row, double label) {
        return (label - mean(row)) * (2 * cdf(row, label) - 1)
                + 2 * variance(row) * Math.exp(logDensity(row, label))
                - Math.sqrt(variance(row) / Math.PI);
    }

    @Override
    public PredictiveDistribution select(int... rows) {
        return new GaussianDistribution(latent.select(rows));
    }

    @Override
    public double[] encode(int row) {
        return Distributions.encode(
                Distributions.GAUSSIAN, latent.mean()[row], latent.variance()[row], latent.noise()[row]);
    }
}
