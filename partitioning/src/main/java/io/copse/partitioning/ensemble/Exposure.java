package io.copse.partitioning.ensemble;

import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a label is a count or an amount per.
 *
 * @param mean over the sampled rows
 */
record Exposure(int feature, double mean) implements Serializable {
    private static final double LEAST_SIZE = 1e-100;

    /** Each point's exposure over the mean. A missing one is 1, so that the prediction is a rate. */
    double[] sizes(Points points) {
        return Arrays.stream(points.column(feature))
                .map(value -> Math.max(LEAST_SIZE, (Double.isNaN(value) ? 1 : value) / mean))
                .toArray();
    }

    /** With the mean in every point, so that the families learn nothing from it. */
    Points hidden(Points points) {
        Points copy = new Points(points.values().clone(), points.count(), points.dimensions());
        IntStream.range(0, copy.count()).forEach(row -> copy.set(row, feature, mean));
        return copy;
    }
}
