package io.copse.kernels.likelihood;

/** The label is the latent value plus Gaussian noise. */
public record GaussianLikelihood() implements Likelihood {
    @Override
    public double logDensity(double label, double latent, double noise) {
        return Normal.logDensity(label - latent, noise);
    }

    @Override
    public double cdf(double label, double latent, double noise) {
        return Normal.cdf((label - latent) / Math.sqrt(noise));
    }

    @Override
    public double mean(double latent, double noise) {
        return latent;
    }

    @Override
    public double variance(double latent, double noise) {
        return noise;
    }

    @Override
    public PredictiveDistribution predict(LatentGaussians latent) {
        return new GaussianDistribution(latent);
    }
}
