package io.copse.kernels.likelihood;

/**
 * How a label depends on the latent value at its row. As in GPflow (Matthews et al., 2017), it knows nothing of
 * inference, and quadrature supplies whatever it has no closed form for.
 */
public interface Likelihood extends LabelForm {
    double logDensity(double label, double latent, double noise);

    double cdf(double label, double latent, double noise);

    double mean(double latent, double noise);

    double variance(double latent, double noise);

    /** The labels' distribution, with the latent values integrated out. */
    @Override
    default PredictiveDistribution predict(LatentGaussians latent) {
        return new QuadratureDistribution(this, latent);
    }
}
