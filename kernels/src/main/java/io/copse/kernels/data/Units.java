package io.copse.kernels.data;

import java.util.Arrays;

/**
 * Where a sample's standardised coordinates come from, so that a family can read a setting in the user's own units.
 *
 * @param featureOf the feature behind each coordinate
 * @param sizes how much of its feature one unit of each coordinate is
 * @param labelSize how much of the label one standardised unit is
 */
public record Units(int[] featureOf, double[] sizes, double labelSize) {

    /** Each coordinate is a feature as it is. */
    public static Units plain(int dimensions) {
        double[] sizes = Vectors.filled(dimensions, 1);
        return new Units(Indices.range(dimensions), sizes, 1);
    }

    public int featureCount() {
        return Arrays.stream(featureOf).max().orElse(-1) + 1;
    }
}
