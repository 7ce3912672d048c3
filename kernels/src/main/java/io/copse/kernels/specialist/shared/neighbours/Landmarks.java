package io.copse.kernels.specialist.shared.neighbours;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/** Places a few points that stand for many: on a grid in a few dimensions, and at some of the many in more. */
public final class Landmarks {
    private static final int MOST_GRID_DIMENSIONS = 3;

    private Landmarks() {}

    /**
     * At most {@code most} landmarks.
     *
     * @param points at least one, in random order, in coordinates in which the kernel is about isotropic
     */
    public static Points among(Points points, int most) {
        return points.dimensions() <= MOST_GRID_DIMENSIONS
                ? grid(points.least(), points.greatest(), most)
                : points.select(Indices.range(Math.min(most, points.count())));
    }

    private static Points grid(double[] least, double[] greatest, int most) {
        double[] widths = Vectors.of(least.length, axis -> greatest[axis] - least[axis]);
        int[] sides = sides(widths, most);
        Points grid = Points.zeros(Arrays.stream(sides).reduce(1, (count, side) -> count * side), sides.length);
        for (int point = 0; point < grid.count(); point++) {
            for (int axis = 0, rest = point; axis < sides.length; rest /= sides[axis++]) {
                grid.set(point, axis, least[axis] + (rest % sides[axis] + 0.5) * widths[axis] / sides[axis]);
            }
        }
        return grid;
    }

    /** Refines the coarsest axis that still has room, until none has. */
    private static int[] sides(double[] widths, int most) {
        int[] sides = new int[widths.length];
        Arrays.fill(sides, 1);
        for (int count = 1; ; ) {
            int coarsest = -1;
            double spacing = 0;
            for (int axis = 0; axis < sides.length; axis++) {
                if (widths[axis] / sides[axis] > spacing && count + count / sides[axis] <= most) {
                    coarsest = axis;
                    spacing = widths[axis] / sides[axis];
                }
            }
            if (coarsest < 0) {
                return sides;
            }
            count += count / sides[coarsest]++;
        }
    }
}
