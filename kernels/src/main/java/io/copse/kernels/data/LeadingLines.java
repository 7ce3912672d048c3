package io.copse.kernels.data;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Looks for a column that alone explains most of the label along a straight line, as a departure's delay does the
 * arrival's. Held-out rows are seldom in such a column's tail, so they cannot show what a model loses there without a line.
 */
public final class LeadingLines {
    /** Of the labels' variance. */
    private static final double LEAST_SHARE = 0.6;

    private LeadingLines() {}

    public static boolean anyAmong(Rows rows) {
        double[] labels = centred(rows.output(0).labels(), rows.weights());
        double labelSquares = Vectors.dot(labels, labels);
        return IntStream.range(0, rows.dimensions()).anyMatch(axis -> {
            double[] column = centred(rows.points().column(axis), rows.weights());
            return Math.pow(Vectors.dot(column, labels), 2) > LEAST_SHARE * Vectors.dot(column, column) * labelSquares;
        });
    }

    /** Times the root of the weight, so that plain products are weighted ones. */
    private static double[] centred(double[] values, double[] weights) {
        double mean = Vectors.dot(values, weights) / Arrays.stream(weights).sum();
        return Vectors.of(values.length, row -> Math.sqrt(weights[row]) * (values[row] - mean));
    }
}
