package io.copse.kernels.specialist.shared.acquisition;

import java.util.stream.IntStream;

/**
 * Bounds on a weighted sum of a point's coordinates. One may be infinite, and both are the same for an equation.
 *
 * @param coefficients one for each coordinate
 */
public record LinearLimit(double[] coefficients, double least, double greatest) {
    /** Whether both bound the same sum, up to a factor. */
    public boolean isOnSumOf(LinearLimit other) {
        return IntStream.range(0, coefficients.length)
                .allMatch(one -> IntStream.range(0, one)
                        .allMatch(two -> coefficients[one] * other.coefficients[two]
                                == coefficients[two] * other.coefficients[one]));
    }

    boolean isEquation() {
        return least == greatest;
    }

    /** By how much a sum must change to be within the bounds. */
    double shortfall(double sum) {
        return Math.max(least, Math.min(greatest, sum)) - sum;
    }
}
