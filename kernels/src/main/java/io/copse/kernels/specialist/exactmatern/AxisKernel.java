package io.copse.kernels.specialist.exactmatern;

import io.copse.kernels.data.Points;

/**
 * A function of the gap along one axis: p(r) exp(-r), where r is the gap times a rate. By Taylor's formula, its value at
 * a sum of two gaps is the inner product of the {@link #coefficients} of one with the {@link #powers} of the other.
 */
record AxisKernel(double[] polynomial, double rate) {
    /** Beyond this r the function is lost in rounding, and going on would only lead to slow subnormal numbers. */
    private static final double FARTHEST = 80;

    /** The product of the kernels from the given axis on, between two points. */
    static double product(AxisKernel[] axes, int fromAxis, Points points, int point, Points others, int other) {
        double product = 1;
        double exponent = 0;
        for (int axis = fromAxis; axis < axes.length; axis++) {
            double r = axes[axis].scaled(points.get(point, axis) - others.get(other, axis));
            product *= axes[axis].derivative(0, r);
            exponent += r;
        }
        return product * Math.exp(-exponent);
    }

    int terms() {
        return polynomial.length;
    }

    /** The derivative by the logarithm of the length scale, whose polynomial is r (p - p'). */
    AxisKernel byLogLength() {
        double[] slope = new double[terms() + 1];
        for (int power = 0; power < terms(); power++) {
            slope[power + 1] = polynomial[power] - (power + 1 < terms() ? (power + 1) * polynomial[power + 1] : 0);
        }
        return new AxisKernel(slope, rate);
    }

    /** Sets entry t to r^t exp(-r) / t!. */
    void powers(double gap, double[] powers) {
        double r = scaled(gap);
        powers[0] = Math.exp(-r);
        for (int term = 1; term < powers.length; term++) {
            powers[term] = powers[term - 1] * r / term;
        }
    }

    /** Sets entry t to the t-th derivative of p at r, times exp(-r). */
    void coefficients(double gap, double[] coefficients) {
        double r = scaled(gap);
        double decay = Math.exp(-r);
        for (int term = 0; term < coefficients.length; term++) {
            coefficients[term] = derivative(term, r) * decay;
        }
    }

    private double scaled(double gap) {
        double r = rate * Math.abs(gap);
        return r < FARTHEST ? r : FARTHEST;
    }

    private double derivative(int order, double r) {
        double value = 0;
        for (int power = terms() - 1; power >= order; power--) {
            double coefficient = polynomial[power];
            for (int step = 0; step < order; step++) {
                coefficient *= power - step;
            }
            value = value * r + coefficient;
        }
        return value;
    }
}
