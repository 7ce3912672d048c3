package io.copse.kernels.drivers;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Consecutive rows that share a level.
 *
 * @param starts the first row of each block, and last the number of rows
 * @param folds of each row; the same throughout a block
 */
record Blocks(int[] starts, int[] folds) {
    static Blocks of(double[] times, DriverTerms terms) {
        return new Blocks(
                IntStream.rangeClosed(0, times.length)
                        .filter(row -> row == 0
                                || row == times.length
                                || terms.blockOf(times[row]) != terms.blockOf(times[row - 1]))
                        .toArray(),
                Arrays.stream(times).mapToInt(terms::foldOf).toArray());
    }

    int count() {
        return starts.length - 1;
    }

    /** For each row, its block's. */
    double[] means(double[] values, double[] weights) {
        double[] means = new double[values.length];
        for (int block = 0; block < count(); block++) {
            double sum = 0;
            double total = 0;
            for (int row = starts[block]; row < starts[block + 1]; row++) {
                sum += weights[row] * values[row];
                total += weights[row];
            }
            Arrays.fill(means, starts[block], starts[block + 1], sum / total);
        }
        return means;
    }

    double[] centred(double[] values, double[] weights) {
        return Vectors.plus(values, -1, means(values, weights));
    }
}
