package io.copse.kernels.specialist.golf;

import java.util.Arrays;

/**
 * The covariance along the steps. Variances are multiples of the noise's, and lengths are in mean gaps between steps.
 *
 * @param logLevelShare a factor has a constant level too, whose variance is this multiple of the factor's own
 * @param logSiteVariance of an independent level at each site
 */
record GolfParameters(double[] logVariances, double[] logLengths, double logLevelShare, double logSiteVariance) {
    GolfParameters withFactors(double[] variances, double[] lengths) {
        return new GolfParameters(variances, lengths, logLevelShare, logSiteVariance);
    }

    GolfParameters withLevels(double share, double siteVariance) {
        return new GolfParameters(logVariances, logLengths, share, siteVariance);
    }

    /** Of both kinds of level, as one factor sees them. */
    double levelVariance(int factor) {
        return Math.exp(logVariances[factor] + logLevelShare) + Math.exp(logSiteVariance);
    }

    /** The share of a site's mean, outside the factors' span, that is its level and not noise. */
    double siteShrinkage(int steps) {
        return 1 / (1 + Math.exp(-logSiteVariance) / steps);
    }

    FactorFilters filters(double[] positions, int order, double logScale) {
        return new FactorFilters(
                positions,
                order,
                Arrays.stream(logVariances).map(log -> Math.exp(log + logScale)).toArray(),
                Arrays.stream(logLengths).map(Math::exp).toArray());
    }
}
