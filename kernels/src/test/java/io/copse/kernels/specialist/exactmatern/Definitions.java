package io.copse.kernels.specialist.exactmatern;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.SpatialOracle;

/** The product kernel and the trend, written out from their formulas. */
final class Definitions {
    private Definitions() {}

    /** The correlation, or its derivative by one axis's log length scale if {@code slopeAxis} is not negative. */
    static double correlation(ProductMatern kernel, int slopeAxis, double[] x, double[] z) {
        double product = 1;
        for (int axis = 0; axis < x.length; axis++) {
            double r = Math.sqrt(2 * kernel.degree() + 1) * Math.abs(x[axis] - z[axis]) / kernel.lengths()[axis];
            double[] values = {1, 1 + r, 1 + r + r * r / 3};
            double[] slopes = {r, r * r, (r * r + r * r * r) / 3};
            product *= (axis == slopeAxis ? slopes : values)[kernel.degree()] * Math.exp(-r);
        }
        return product;
    }

    /** A GP whose kernel includes the trend's vague prior. */
    static SpatialOracle oracle(ProductMatern kernel, Trend trend, Rows rows, Points queries) {
        double[] least = rows.points().least();
        double[] greatest = rows.points().greatest();
        return new SpatialOracle(
                (x, z) -> {
                    double basis = trend == Trend.NONE ? 0 : 1;
                    for (int axis = 0; trend == Trend.LINEAR && axis < x.length; axis++) {
                        double sum = least[axis] + greatest[axis];
                        basis += (2 * x[axis] - sum) * (2 * z[axis] - sum) / Math.pow(greatest[axis] - least[axis], 2);
                    }
                    return kernel.variance() * correlation(kernel, -1, x, z) + TrendFit.PRIOR_VARIANCE * basis;
                },
                rows,
                kernel.noiseVariance(),
                queries);
    }
}
