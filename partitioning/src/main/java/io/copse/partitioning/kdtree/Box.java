package io.copse.partitioning.kdtree;

import io.copse.kernels.data.Points;
import java.io.Serializable;

/** The least and the greatest coordinates of some points. */
public record Box(double[] least, double[] greatest) implements Serializable {
    public static final Box EVERYWHERE = new Box(new double[0], new double[0]);

    public static Box around(Points points) {
        return new Box(points.least(), points.greatest());
    }

    public boolean holds(Points points, int point) {
        for (int axis = 0; axis < least.length; axis++) {
            if (points.get(point, axis) < least[axis] || points.get(point, axis) > greatest[axis]) {
                return false;
            }
        }
        return true;
    }
}
