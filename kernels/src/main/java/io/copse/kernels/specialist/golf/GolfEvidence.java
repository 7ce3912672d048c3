package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the filters make of a complete grid: enough for its likelihood under any noise and any {@link SiteTrends}. With P the precision
 * without those, and 1 and t their basis, each array has an entry for each factor.
 *
 * @param squares y'Py
 * @param crosses 1'Py and t'Py
 * @param products 1'P1, 1'Pt and t'Pt
 */
record GolfEvidence(
        ProjectedGrid grid, double[] logDeterminants, double[] squares, double[][] crosses, double[][] products) {
    /** One factor's term of the log likelihood, but for what does not depend on its parameters. */
    double ofFactor(int factor, GolfParameters parameters, double noise) {
        SiteTrends.TrendPrecision precision = parameters.trendPrecision(factor, products);
        return -(logDeterminants[factor] + precision.logInflation() + squaresOf(factor, precision) / noise) / 2;
    }

    double logLikelihood(GolfParameters parameters, double noise) {
        int steps = grid.series().length;
        double rest = (grid.sites() - squares.length)
                        * Arrays.stream(parameters.trends().logSiteVariances())
                                .map(log -> Math.log1p(steps * Math.exp(log)))
                                .sum()
                + restSquares(parameters) / noise;
        double sum = -(rest + Math.log(2 * Math.PI * noise) * steps * grid.sites()) / 2;
        for (int factor = 0; factor < squares.length; factor++) {
            sum += ofFactor(factor, parameters, noise);
        }
        return sum;
    }

    /** Of the whitened grid, in units of the noise's variance. */
    double totalSquares(GolfParameters parameters) {
        return restSquares(parameters)
                + IntStream.range(0, squares.length)
                        .mapToDouble(factor -> squaresOf(factor, parameters.trendPrecision(factor, products)))
                        .sum();
    }

    /** Factors are independent, so each may take its terms from either. */
    GolfEvidence mixedWith(GolfEvidence other, boolean[] taken) {
        return new GolfEvidence(
                grid,
                mix(logDeterminants, other.logDeterminants, taken),
                mix(squares, other.squares, taken),
                mix(crosses, other.crosses, taken),
                mix(products, other.products, taken));
    }

    static double[] mix(double[] kept, double[] offered, boolean[] taken) {
        return Vectors.of(kept.length, factor -> taken[factor] ? offered[factor] : kept[factor]);
    }

    private static double[][] mix(double[][] kept, double[][] offered, boolean[] taken) {
        return IntStream.range(0, kept.length)
                .mapToObj(at -> mix(kept[at], offered[at], taken))
                .toArray(double[][]::new);
    }

    private double squaresOf(int factor, SiteTrends.TrendPrecision precision) {
        double[] trend = precision.solve(crosses[0][factor], crosses[1][factor]);
        return squares[factor] - trend[0] * crosses[0][factor] - trend[1] * crosses[1][factor];
    }

    private double restSquares(GolfParameters parameters) {
        return grid.restSquares()
                - Vectors.dot(
                        grid.restTrendSquares(),
                        Vectors.of(
                                SiteTrends.TERMS, term -> parameters.trends().shrinkage(term, grid.series().length)));
    }
}
