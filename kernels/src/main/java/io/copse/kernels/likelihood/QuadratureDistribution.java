package io.copse.kernels.likelihood;

import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Integrates any likelihood over the latent Gaussian by Gauss-Hermite quadrature. That is accurate while the likelihood
 * is not much narrower than the latent belief.
 */
record QuadratureDistribution(Likelihood likelihood, LatentGaussians latent) implements PredictiveDistribution {
    private static final GaussIntegrator HERMITE = new GaussIntegratorFactory().hermite(32);
    private static final int BISECTIONS = 60;

    @Override
    public int count() {
        return latent.count();
    }

    @Override
    public double mean(int row) {
        return expect(row, likelihood::mean);
    }

    @Override
    public double variance(int row) {
        return latentVariance(row) + expect(row, likelihood::variance);
    }

    @Override
    public double latentVariance(int row) {
        double mean = mean(row);
        return expect(row, (value, noise) -> Math.pow(likelihood.mean(value, noise) - mean, 2));
    }

    /** By bisection, which also finds the steps of a discrete label, between Cantelli's bounds. */
    @Override
    public double quantile(int row, double probability) {
        double deviation = Math.sqrt(variance(row));
        double below = mean(row) - deviation * Math.sqrt(1 / probability);
        double above = mean(row) + deviation * Math.sqrt(1 / (1 - probability));
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (below + above) / 2;
            if (cdf(row, middle) < probability) {
                below = middle;
            } else {
                above = middle;
            }
        }
        return above;
    }

    @Override
    public double cdf(int row, double label) {
        return expect(row, (value, noise) -> likelihood.cdf(label, value, noise));
    }

    @Override
    public double logDensity(int row, double label) {
        // Relative to the largest term, or a far label would underflow.
        double largest = IntStream.range(0, HERMITE.getNumberOfPoints())
                .mapToDouble(
                        node -> likelihood.logDensity(label, valueAt(row, HERMITE.getPoint(node)), latent.noise()[row]))
                .reduce(-Double.MAX_VALUE, Math::max);
        return largest
                + Math.log(
                        expect(row, (value, noise) -> Math.exp(likelihood.logDensity(label, value, noise) - largest)));
    }

    @Override
    public PredictiveDistribution select(int... rows) {
        return new QuadratureDistribution(likelihood, latent.select(rows));
    }

    private double expect(int row, DoubleBinaryOperator ofValueAndNoise) {
        return HERMITE.integrate(node -> ofValueAndNoise.applyAsDouble(valueAt(row, node), latent.noise()[row]))
                / Math.sqrt(Math.PI);
    }

    private double valueAt(int row, double node) {
        return latent.mean()[row] + Math.sqrt(2 * latent.variance()[row]) * node;
    }
}
