package io.copse.kernels.specialist.golf;

import java.util.Arrays;

/** The covariance along the steps. Variances are multiples of the noise's, and lengths are in mean gaps between steps. */
record GolfParameters(double[] logVariances, double[] logLengths, SiteTrends trends) {
    GolfParameters withFactors(double[] variances, double[] lengths) {
        return new GolfParameters(variances, lengths, trends);
    }

    GolfParameters withTrends(SiteTrends value) {
        return new GolfParameters(logVariances, logLengths, value);
    }

    /** @param products as in {@link GolfEvidence} */
    SiteTrends.TrendPrecision trendPrecision(int factor, double[][] products) {
        return trends.precision(logVariances[factor], products[0][factor], products[1][factor], products[2][factor]);
    }

    FactorFilters filters(double[] positions, int order, double logScale) {
        return new FactorFilters(
                positions,
                order,
                Arrays.stream(logVariances).map(log -> Math.exp(log + logScale)).toArray(),
                Arrays.stream(logLengths).map(Math::exp).toArray());
    }
}
