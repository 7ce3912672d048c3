package io.copse.kernels.specialist.tucker;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Some rows as one axis sees them. Each matrix has a row apiece; k is its covariances with the axis's grid.
 *
 * @param loadings U'k
 * @param interpolation K^-1 k
 * @param smoothing C k
 * @param spanned k'K^-1 k, the share of the prior variance that the grid can express
 * @param remaining what the belief leaves of that share
 */
record AxisView(
        double[] values,
        Matrix covariances,
        Matrix loadings,
        Matrix interpolation,
        Matrix smoothing,
        double[] spanned,
        double[] remaining) {
    static List<AxisView> of(List<TuckerAxis> axes, Points points) {
        return IntStream.range(0, axes.size())
                .mapToObj(axis -> of(axes.get(axis), points.column(axis)))
                .toList();
    }

    private static AxisView of(TuckerAxis axis, double[] values) {
        Matrix covariances = axis.covariances(values);
        Matrix interpolation = covariances.times(axis.gramInverse);
        Matrix smoothing = covariances.times(axis.siteInverse);
        double[] spanned = covariances.rowDots(interpolation);
        return new AxisView(
                values,
                covariances,
                covariances.times(axis.factor),
                interpolation,
                smoothing,
                spanned,
                Vectors.plus(spanned, -1, covariances.rowDots(smoothing)));
    }

    /** Each row's product of a quantity over all axes but one, or over all if that is -1. */
    static double[] product(List<AxisView> views, Function<AxisView, double[]> quantity, int skipped, int rows) {
        double[] products = Vectors.filled(rows, 1);
        for (int axis = 0; axis < views.size(); axis++) {
            double[] factors = quantity.apply(views.get(axis));
            for (int row = 0; axis != skipped && row < rows; row++) {
                products[row] *= factors[row];
            }
        }
        return products;
    }

    /** The latent variances, under a kernel of the given variance. */
    static double[] variances(List<AxisView> views, double variance, int rows) {
        double[] spanned = product(views, AxisView::spanned, -1, rows);
        double[] remaining = product(views, AxisView::remaining, -1, rows);
        return Vectors.of(rows, row -> variance * Math.max(0, 1 - spanned[row] + remaining[row]));
    }
}
