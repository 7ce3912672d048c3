package io.copse.kernels.specialist.forest;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * All that the likelihood needs of the training rows. Rows with equal features share every leaf, so they are pooled
 * into one site, and a move costs no more for their number.
 *
 * @param columns each feature's value at each site
 * @param weights each site's total weight
 * @param labelSums each site's sum of weight times label
 * @param labelSquares the sum of weight times squared label over all rows
 * @param rows how many were pooled
 */
record DistinctInputs(double[][] columns, double[] weights, double[] labelSums, double labelSquares, int rows)
        implements Serializable {

    static DistinctInputs of(Rows rows) {
        int[] firstEqual = rows.points().firstEqual();
        int[] firsts = Arrays.stream(firstEqual).distinct().toArray();
        double[] weights = new double[rows.count()];
        double[] labelSums = new double[rows.count()];
        double labelSquares = 0;
        for (int row = 0; row < rows.count(); row++) {
            double weighted = rows.weights()[row] * rows.labels()[row];
            weights[firstEqual[row]] += rows.weights()[row];
            labelSums[firstEqual[row]] += weighted;
            labelSquares += weighted * rows.labels()[row];
        }
        Points points = rows.points().select(firsts);
        double[][] columns = new double[points.dimensions()][];
        Arrays.setAll(columns, points::column);
        return new DistinctInputs(
                columns,
                Indices.select(weights, firsts),
                Indices.select(labelSums, firsts),
                labelSquares,
                rows.count());
    }

    int count() {
        return weights.length;
    }
}
