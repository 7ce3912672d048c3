package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/**
 * A level and a slope along the steps for every site, which are the paper's mean with two basis functions. We integrate them out
 * under Gaussian priors, whose variances are multiples of the noise's.
 *
 * @param logShares for each term: a factor has it too, with this multiple of the factor's own variance
 * @param logSiteVariances for each term, of an independent coefficient at each site
 */
record SiteTrends(double[] logShares, double[] logSiteVariances) {
    static final int TERMS = 2;

    /** The log variance of a term that is left out. */
    static final double LOG_ABSENT = -80;

    /** A constant and a line, which are orthogonal and have a mean square of 1. */
    static double[][] basis(double[] positions) {
        double mean = Arrays.stream(positions).average().orElseThrow();
        double[] line = Vectors.of(positions.length, step -> positions[step] - mean);
        double size = Math.sqrt(Vectors.dot(line, line) / line.length);
        return new double[][] {
            Vectors.filled(line.length, 1), Vectors.of(line.length, step -> size > 0 ? line[step] / size : 0)
        };
    }

    SiteTrends moved(int term, double ofShare, double ofSites) {
        SiteTrends moved = new SiteTrends(logShares.clone(), logSiteVariances.clone());
        moved.logShares[term] += ofShare;
        moved.logSiteVariances[term] += ofSites;
        return moved;
    }

    /** The share of a site's coefficient, outside the factors' span, that is not noise. */
    double shrinkage(int term, int steps) {
        return 1 / (1 + Math.exp(-logSiteVariances[term]) / steps);
    }

    /** The precision of one factor's two coefficients, given the products of the basis through its filter. */
    TrendPrecision precision(double logFactorVariance, double ones, double mixed, double lines) {
        double level = variance(0, logFactorVariance);
        double slope = variance(1, logFactorVariance);
        return new TrendPrecision(ones + 1 / level, mixed, lines + 1 / slope, level * slope);
    }

    private double variance(int term, double logFactorVariance) {
        return Math.exp(logFactorVariance + logShares[term]) + Math.exp(logSiteVariances[term]);
    }

    /** Symmetric and two by two. */
    record TrendPrecision(double ofLevel, double mixed, double ofSlope, double priorDeterminant) {
        double[] solve(double first, double second) {
            return new double[] {
                (ofSlope * first - mixed * second) / determinant(), (ofLevel * second - mixed * first) / determinant()
            };
        }

        /** What the coefficients add to the log determinant of the factor's covariance. */
        double logInflation() {
            return Math.log(priorDeterminant * determinant());
        }

        private double determinant() {
            return ofLevel * ofSlope - mixed * mixed;
        }
    }
}
