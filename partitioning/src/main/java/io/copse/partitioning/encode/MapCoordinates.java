package io.copse.partitioning.encode;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Place;
import io.copse.partitioning.table.Sentinels;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Puts a map's positions among a model's coordinates.
 *
 * @param oblique whether slanting directions are added, so that trees favour no direction for their cuts
 */
record MapCoordinates(Place place, boolean oblique) implements Serializable {
    static final MapCoordinates NONE = new MapCoordinates(Place.NONE, false);

    /** In eighths of a half turn, those nearer to the first axis and those nearer to the second. */
    private static final int[][] SLANTS = {{1, 2, 7}, {3, 5, 6}};

    /** The axes, with those of the horizontal features widened. */
    Axis[] widen(Axis[] given) {
        Axis[] axes = given.clone();
        int[] horizontal = place.horizontal();
        for (int at = 0; at < horizontal.length; at++) {
            axes[horizontal[at]] = new PlaceAxis(
                    (NumberAxis) given[horizontal[at]].first(),
                    slants(at).length + (place.isSphere() && at == 1 ? 1 : 0),
                    place.unit(),
                    place.isSphere() && at == 0);
        }
        return axes;
    }

    /** The coordinates that hold a position. On the sphere the third is the latitude's last. */
    int[] positionAxes(Axis[] axes, int[] starts) {
        int[] horizontal = place.horizontal();
        return IntStream.range(0, place.dimensions())
                .map(axis ->
                        axis < 2 ? starts[horizontal[axis]] : starts[horizontal[1]] + axes[horizontal[1]].width() - 1)
                .toArray();
    }

    void fill(Points encoded, Sentinels sentinels, Axis[] axes, int[] starts, Points placed) {
        int[] horizontal = place.horizontal();
        int[] targets = positionAxes(axes, starts);
        for (int index = 0; place.isMap() && index < encoded.count(); index++) {
            int row = index;
            double[] position = place.position(Vectors.of(
                    horizontal.length, at -> sentinels.blanked(horizontal[at], encoded.get(row, horizontal[at]))));
            for (int axis = 0; axis < targets.length; axis++) {
                placed.set(row, targets[axis], position[axis]);
            }
            for (int at = 0; at < horizontal.length; at++) {
                int next = starts[horizontal[at]]
                        + ((PlaceAxis) axes[horizontal[at]]).number().width();
                for (int slant : slants(at)) {
                    double angle = Math.PI * slant / 8;
                    placed.set(row, next++, Math.cos(angle) * position[0] + Math.sin(angle) * position[1]);
                }
            }
        }
    }

    /** Mends the horizontal features among a placed row's restored values, unless they were missing. */
    void restore(Points placed, int row, int[] positionAxes, double[] restored) {
        int[] horizontal = place.horizontal();
        double[] values = place.values(Vectors.of(positionAxes.length, axis -> placed.get(row, positionAxes[axis])));
        for (int at = 0; at < horizontal.length; at++) {
            restored[horizontal[at]] = Double.isNaN(restored[horizontal[at]]) ? Double.NaN : values[at];
        }
    }

    private int[] slants(int at) {
        return oblique && place.dimensions() > 1 ? SLANTS[at] : new int[0];
    }
}
