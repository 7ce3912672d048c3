package io.copse.kernels.likelihood;

import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** The rows of a {@link NamedForm}, by Commons Math. */
record NamedDistribution(NamedForm form, LatentGaussians latent) implements PredictiveDistribution {
    /** A positive family's mean is at least this share of the deviation. */
    private static final double LEAST_MEAN = 0.05;

    /** A negative binomial is wider than a Poisson by at least this factor. */
    private static final double LEAST_DISPERSION = 1.001;

    /** With a squared mean of so many variances, a family is as good as Gaussian, and its series converge too slowly. */
    private static final double GAUSSIAN_SHAPE = 1e8;

    private static final int BISECTIONS = 100;
    private static final double LEAST_CHANCE = 1e-6;

    static Optional<PredictiveDistribution> decode(double[] values) {
        NamedForm.TextbookFamily[] families = NamedForm.TextbookFamily.values();
        return values.length != 5 || values[3] < 0 || values[3] >= families.length
                ? Optional.empty()
                : Optional.of(new NamedDistribution(
                        new NamedForm(families[(int) values[3]], values[4]),
                        LatentGaussians.ofRow(values[0], values[1], values[2])));
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // New families are added last.
    public double[] encode(int row) {
        return Distributions.encode(
                Distributions.NAMED,
                latent.mean()[row],
                latent.variance()[row],
                latent.noise()[row],
                form.family().ordinal(),
                form.freedom());
    }

    @Override
    public int count() {
        return latent.count();
    }

    @Override
    public double mean(int row) {
        double mean = latent.mean()[row];
        if (form.family() == NamedForm.TextbookFamily.BERNOULLI) {
            return Math.max(LEAST_CHANCE, Math.min(1 - LEAST_CHANCE, mean));
        }
        // A rare event has a mean far below its deviation by nature.
        boolean rareEvent = mean > 0
                && (form.family() == NamedForm.TextbookFamily.TWEEDIE
                        || (form.family().countsEvents() && latent.totalVariance(row) <= 2 * mean));
        return form.family() == NamedForm.TextbookFamily.STUDENT_T || rareEvent
                ? mean
                : Math.max(mean, LEAST_MEAN * Math.sqrt(latent.totalVariance(row)));
    }

    @Override
    public double variance(int row) {
        return switch (form.family()) {
            case POISSON -> mean(row);
            case BERNOULLI -> mean(row) * (1 - mean(row));
            case NEGATIVE_BINOMIAL -> Math.max(LEAST_DISPERSION * mean(row), latent.totalVariance(row));
            default -> latent.totalVariance(row);
        };
    }

    @Override
    public double latentVariance(int row) {
        return Math.min(latent.variance()[row], variance(row));
    }

    /** By bisection between Cantelli's bounds. */
    @Override
    public double quantile(int row, double probability) {
        if (form.family() == NamedForm.TextbookFamily.STUDENT_T) {
            return mean(row) + studentScale(row) * StudentQuantiles.of(form.freedom(), probability);
        }
        if (form.family() == NamedForm.TextbookFamily.TWEEDIE && probability <= cdf(row, 0)) {
            return 0;
        }
        double deviation = Math.sqrt(variance(row));
        double below = mean(row) - deviation * Math.sqrt(1 / probability) - 1;
        double above = mean(row) + deviation * Math.sqrt(1 / (1 - probability));
        double precision = form.family().countsEvents() ? 0.5 : 1e-10 * deviation;
        for (int step = 0; step < BISECTIONS && above - below > precision; step++) {
            double middle = (below + above) / 2;
            if (cdf(row, middle) < probability) {
                below = middle;
            } else {
                above = middle;
            }
        }
        return form.family().countsEvents() ? Math.floor(above) : above;
    }

    @Override
    public double cdf(int row, double label) {
        double mean = mean(row);
        double variance = variance(row);
        if (form.family() == NamedForm.TextbookFamily.STUDENT_T) {
            return new TDistribution(null, form.freedom()).cumulativeProbability((label - mean) / studentScale(row));
        }
        if (label < 0 || Double.isInfinite(label)) {
            return label < 0 ? 0 : 1;
        }
        if (mean * mean / variance > GAUSSIAN_SHAPE) {
            return Normal.cdf((label - mean) / Math.sqrt(variance));
        }
        return switch (form.family()) {
            case LOG_NORMAL ->
                Normal.cdf((Math.log(label / mean) + logVariance(row) / 2) / Math.sqrt(logVariance(row)));
            case GAMMA -> Gamma.regularizedGammaP(mean * mean / variance, label * mean / variance);
            case BERNOULLI -> label < 1 ? 1 - mean : 1;
            case TWEEDIE -> CompoundPoisson.of(mean, variance).cdf(label);
            case POISSON -> Gamma.regularizedGammaQ(Math.floor(label) + 1, mean);
            default -> Beta.regularizedBeta(mean / variance, mean * mean / (variance - mean), Math.floor(label) + 1);
        };
    }

    @Override
    public double probabilityBelow(int row, double label) {
        return form.family() == NamedForm.TextbookFamily.TWEEDIE && label <= 0
                ? 0
                : cdf(row, form.family().countsEvents() ? Math.ceil(label) - 1 : label);
    }

    @Override
    public double logDensity(int row, double label) {
        double mean = mean(row);
        double variance = variance(row);
        if (form.family() == NamedForm.TextbookFamily.STUDENT_T) {
            return new TDistribution(null, form.freedom()).logDensity((label - mean) / studentScale(row))
                    - Math.log(studentScale(row));
        }
        if (form.family() == NamedForm.TextbookFamily.TWEEDIE && label >= 0) {
            return CompoundPoisson.of(mean, variance).logDensity(label);
        }
        if (label < 0 || (label == 0 && !form.family().countsEvents())) {
            return Double.NEGATIVE_INFINITY;
        }
        double shape = mean * mean / (form.family().countsEvents() ? variance - mean : variance);
        return switch (form.family()) {
            case LOG_NORMAL ->
                Normal.logDensity(Math.log(label / mean) + logVariance(row) / 2, logVariance(row)) - Math.log(label);
            case GAMMA ->
                shape * Math.log(label * mean / variance)
                        - label * mean / variance
                        - Gamma.logGamma(shape)
                        - Math.log(label);
            case BERNOULLI -> Math.log(label == 1 ? mean : label == 0 ? 1 - mean : 0);
            case POISSON -> label * Math.log(mean) - mean - Gamma.logGamma(label + 1);
            default ->
                Gamma.logGamma(label + shape)
                        - Gamma.logGamma(shape)
                        - Gamma.logGamma(label + 1)
                        + shape * Math.log(mean / variance)
                        + label * Math.log1p(-mean / variance);
        };
    }

    @Override
    public PredictiveDistribution select(int... rows) {
        return new NamedDistribution(form, latent.select(rows));
    }

    private double studentScale(int row) {
        return Math.sqrt(variance(row) * (1 - 2 / form.freedom()));
    }

    private double logVariance(int row) {
        return Math.log1p(variance(row) / (mean(row) * mean(row)));
    }
}
