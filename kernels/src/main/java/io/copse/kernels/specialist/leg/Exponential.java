package io.copse.kernels.specialist.leg;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/**
 * {@code exp(t X)} for one small matrix and many t, by a Taylor series with scaling and squaring, so X need not be
 * diagonalisable. The powers of X are formed once, and a short gap then costs no matrix product at all. Matrices are
 * stored row by row.
 */
final class Exponential {
    /** With a norm of at most {@link #REACH}, the first term left out is below the rounding error. */
    private static final int TERMS = 15;

    private static final double REACH = 0.5;

    /** Each squaring doubles the rounding error, so beyond this many no digit is right and the state is forgotten. */
    private static final int MOST_SQUARINGS = 48;

    private final int size;
    private final double norm;

    /** Of X divided by its norm. */
    private final double[][] powers = new double[TERMS][];

    Exponential(double[] generator, int size) {
        this.size = size;
        norm = Math.sqrt(Arrays.stream(generator).map(entry -> entry * entry).sum()) + Double.MIN_NORMAL;
        powers[0] = new double[size * size];
        for (int i = 0; i < size; i++) {
            powers[0][i * size + i] = 1;
        }
        double[] unit = Arrays.stream(generator).map(entry -> entry / norm).toArray();
        for (int term = 1; term < TERMS; term++) {
            powers[term] = product(powers[term - 1], unit);
        }
    }

    /** The length of the sums that {@link #accumulate} keeps. */
    int sumCount() {
        return TERMS * size * size;
    }

    double[] at(double time) {
        int squarings = squarings(time);
        if (squarings > MOST_SQUARINGS) {
            return new double[size * size];
        }
        double[] result = series(Math.scalb(time * norm, -squarings));
        for (int done = 0; done < squarings; done++) {
            result = product(result, result);
        }
        return result;
    }

    /** Turns a derivative by {@code exp(t X)} into derivatives by the powers, and adds them to the first sums. */
    void accumulate(double time, double[] byResult, double[] sums) {
        int squarings = squarings(time);
        if (squarings > MOST_SQUARINGS) {
            return;
        }
        double step = Math.scalb(time * norm, -squarings);
        // These factors commute, so the squarings can be undone in the order in which they were made.
        double[] bySeries = byResult;
        double[] factor = squarings > 0 ? transposed(series(step)) : powers[0];
        for (int done = 0; done < squarings; done++) {
            bySeries = plus(product(bySeries, factor), product(factor, bySeries));
            factor = product(factor, factor);
        }
        double coefficient = 1;
        for (int term = 1; term < TERMS; term++) {
            coefficient *= step / term;
            for (int entry = 0; entry < bySeries.length; entry++) {
                sums[term * bySeries.length + entry] += coefficient * bySeries[entry];
            }
        }
    }

    /** The derivative by X that the sums amount to. */
    double[] byGenerator(double[] sums) {
        int entries = size * size;
        double[] unit = transposed(powers[1]);
        double[] byPower = new double[entries];
        double[] byUnit = new double[entries];
        for (int term = TERMS - 1; term > 0; term--) {
            byPower = plus(product(byPower, unit), Arrays.copyOfRange(sums, term * entries, (term + 1) * entries));
            byUnit = plus(byUnit, product(transposed(powers[term - 1]), byPower));
        }
        return Arrays.stream(byUnit).map(entry -> entry / norm).toArray();
    }

    private int squarings(double time) {
        return Math.max(0, Math.getExponent(time * norm / REACH) + 1);
    }

    private double[] series(double step) {
        double[] sum = powers[0].clone();
        double coefficient = 1;
        for (int term = 1; term < TERMS; term++) {
            coefficient *= step / term;
            double[] power = powers[term];
            for (int entry = 0; entry < sum.length; entry++) {
                sum[entry] += coefficient * power[entry];
            }
        }
        return sum;
    }

    private double[] product(double[] left, double[] right) {
        double[] product = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double sum = 0;
                for (int k = 0; k < size; k++) {
                    sum += left[i * size + k] * right[k * size + j];
                }
                product[i * size + j] = sum;
            }
        }
        return product;
    }

    private double[] transposed(double[] matrix) {
        return Vectors.of(matrix.length, entry -> matrix[entry % size * size + entry / size]);
    }

    /** Overwrites the first. */
    private static double[] plus(double[] first, double[] second) {
        for (int entry = 0; entry < first.length; entry++) {
            first[entry] += second[entry];
        }
        return first;
    }
}
