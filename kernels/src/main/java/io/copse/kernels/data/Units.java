package io.copse.kernels.data;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where a sample's standardised coordinates come from, so that a family can read a setting in the user's own units.
 *
 * @param featureOf the feature behind each coordinate
 * @param sizes how much of its feature one unit of each coordinate is
 * @param labelSize how much of the label one standardised unit is
 * @param position the coordinates of a position on a map, which share one unit; none if the rows are no map
 * @param depths the map's further coordinates, each in a unit of its own
 */
public record Units(int[] featureOf, double[] sizes, double labelSize, int[] position, int[] depths) {
    public Units(int[] featureOf, double[] sizes, double labelSize) {
        this(featureOf, sizes, labelSize, new int[0], new int[0]);
    }

    public boolean isMap() {
        return position.length > 0;
    }

    /** All coordinates of a map's place. */
    public int[] place() {
        return IntStream.concat(Arrays.stream(position), Arrays.stream(depths)).toArray();
    }

    /** The coordinates that are not of a map's place. */
    public int[] covariates() {
        int[] place = place();
        return IntStream.range(0, featureOf.length)
                .filter(axis -> Arrays.stream(place).noneMatch(own -> own == axis))
                .toArray();
    }

    /** Each coordinate is a feature as it is. */
    public static Units plain(int dimensions) {
        double[] sizes = Vectors.filled(dimensions, 1);
        return new Units(Indices.range(dimensions), sizes, 1);
    }

    public int featureCount() {
        return Arrays.stream(featureOf).max().orElse(-1) + 1;
    }
}
