package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.Well19937c;

/**
 * The prior of one parameter of every factor: Gaussian about a quadratic in the logarithm of the pattern's rank along each
 * axis. The quadratic and the scatter are learned, so a factor with little signal borrows from those like it.
 */
final class FactorTrend {
    /** Of each coefficient, about zero. */
    private static final double PRIOR_VARIANCE = 25;

    /** The scatter's prior is worth two factors that lie this far from the trend, squared. */
    private static final double PRIOR_SCATTER = 0.1;

    private final Matrix design;
    private double[] coefficients;
    private double[] centres;
    private double scatter = 1;

    /** @param counts the patterns along each axis */
    FactorTrend(int[] counts) {
        int factors = Arrays.stream(counts).reduce(1, Math::multiplyExact);
        List<double[]> linear = new ArrayList<>(List.of(Vectors.filled(factors, 1)));
        int stride = 1;
        for (int count : counts) {
            int own = stride;
            linear.add(Vectors.of(factors, factor -> Math.log((1 + factor / own % count) / Math.sqrt(count))));
            stride *= count;
        }
        design = Matrix.zeros(factors, linear.size() * (linear.size() + 1) / 2);
        for (int one = 0, term = 0; one < linear.size(); one++) {
            for (int other = 0; other <= one; other++, term++) {
                for (int factor = 0; factor < factors; factor++) {
                    design.set(factor, term, linear.get(one)[factor] * linear.get(other)[factor]);
                }
            }
        }
        coefficients = new double[design.columns()];
        centres = new double[factors];
    }

    int terms() {
        return design.columns();
    }

    double logDensity(int factor, double value) {
        double miss = value - centres[factor];
        return -miss * miss / (2 * scatter);
    }

    /** Draws the quadratic and then the scatter, given the factors' values. */
    void update(double[] values, SplittableRandom random) {
        Triangle precision = Triangle.of(design.transposeTimes(design).scale(1 / scatter));
        IntStream.range(0, terms()).forEach(term -> precision.addToDiagonal(term, 1 / PRIOR_VARIANCE));
        Cholesky factor = Cholesky.of(precision);
        double[] white = factor.whiten(design.transposeTimes(Matrix.ofColumn(values))
                .scale(1 / scatter)
                .values());
        Arrays.setAll(white, term -> white[term] + random.nextGaussian());
        coefficients = factor.backSubstitute(white);
        centres = design.times(coefficients);
        double[] misses = Vectors.plus(values, -1, centres);
        scatter = drawVariance(2 * PRIOR_SCATTER + Vectors.dot(misses, misses), 2 + values.length, random);
    }

    /** The values, moved as the trend would be by a change of one coefficient. */
    double[] carry(double[] values, int term, double change) {
        return Vectors.plus(values, change, design.column(term));
    }

    /** What that change adds to the log prior, if the values are carried along. */
    double logOddsOf(int term, double change) {
        return -change * (2 * coefficients[term] + change) / (2 * PRIOR_VARIANCE);
    }

    void move(int term, double change) {
        coefficients[term] += change;
        centres = design.times(coefficients);
    }

    /** The sum of squares over a chi-squared variable. */
    static double drawVariance(double squares, double count, SplittableRandom random) {
        return squares / new GammaDistribution(new Well19937c(random.nextLong()), count / 2, 2).sample();
    }
}
