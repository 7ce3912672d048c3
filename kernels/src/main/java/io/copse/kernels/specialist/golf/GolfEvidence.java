package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.stream.IntStream;

/**
 * What the filters make of a complete grid: enough for its likelihood under any noise and any variances of the levels.
 *
 * @param squares with {@code crosses} and {@code ones}, each factor's y'Py, 1'Py and 1'P1, for the precision P without levels
 */
record GolfEvidence(ProjectedGrid grid, double[] logDeterminants, double[] squares, double[] crosses, double[] ones) {
    /** One factor's term of the log likelihood, but for what does not depend on its parameters. */
    double ofFactor(int factor, GolfParameters parameters, double noise) {
        double level = parameters.levelVariance(factor);
        double inflation = 1 + level * ones[factor];
        return -(logDeterminants[factor] + Math.log(inflation) + squaresOf(factor, level) / noise) / 2;
    }

    double logLikelihood(GolfParameters parameters, double noise) {
        int steps = grid.series().length;
        double rest = (grid.sites() - squares.length) * Math.log1p(steps * Math.exp(parameters.logSiteVariance()))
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
                        .mapToDouble(factor -> squaresOf(factor, parameters.levelVariance(factor)))
                        .sum();
    }

    /** Factors are independent, so each may take its terms from either. */
    GolfEvidence mixedWith(GolfEvidence other, boolean[] taken) {
        return new GolfEvidence(
                grid,
                mix(logDeterminants, other.logDeterminants, taken),
                mix(squares, other.squares, taken),
                mix(crosses, other.crosses, taken),
                mix(ones, other.ones, taken));
    }

    static double[] mix(double[] kept, double[] offered, boolean[] taken) {
        return Vectors.of(kept.length, factor -> taken[factor] ? offered[factor] : kept[factor]);
    }

    private double squaresOf(int factor, double level) {
        return squares[factor] - level * crosses[factor] * crosses[factor] / (1 + level * ones[factor]);
    }

    private double restSquares(GolfParameters parameters) {
        return grid.restSquares() - parameters.siteShrinkage(grid.series().length) * grid.restLevelSquares();
    }
}
