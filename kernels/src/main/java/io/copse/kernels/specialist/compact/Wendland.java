package io.copse.kernels.specialist.compact;

/**
 * The piecewise polynomial correlation with q = 2 (Rasmussen and Williams, "Gaussian Processes for Machine Learning",
 * equation 4.21). It is twice differentiable, falls steadily from 1, and is 0 from the radius on.
 */
record Wendland(int dimensions, double radius) {

    double at(double distance) {
        double share = distance / radius;
        int j = order();
        return share >= 1 ? 0 : power(1 - share, j + 2) * (((j + 1) * (j + 3) * share + 3 * (j + 2)) * share + 3) / 3;
    }

    /** The derivative by the logarithm of the radius. */
    double byLogRadius(double distance) {
        double share = distance / radius;
        int j = order();
        return share >= 1
                ? 0
                : (j + 3) * (j + 4) / 3.0 * share * share * power(1 - share, j + 1) * (1 + (j + 1) * share);
    }

    /** The least that keeps the function positive definite in this many dimensions. */
    private int order() {
        return dimensions / 2 + 3;
    }

    /** Several times as fast as {@link Math#pow}. */
    private static double power(double base, int exponent) {
        double product = base;
        for (int factors = 1; factors < exponent; factors++) {
            product *= base;
        }
        return product;
    }
}
