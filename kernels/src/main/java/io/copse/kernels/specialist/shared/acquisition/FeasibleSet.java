package io.copse.kernels.specialist.shared.acquisition;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The points of some axes that obey some linear limits. A point outside is projected, and then one coordinate after another is moved
 * to a value of its axis while the others make up for it. A continuous coordinate stays between two values if it has to.
 */
public final class FeasibleSet {
    /** For one point. Whole numbers with awkward coefficients may need many. */
    private static final int MOST_PROJECTIONS = 200;

    /** A coordinate that is left between two values loses its rounding errors beyond so many digits. */
    private static final int DIGITS = 11;

    private final List<SearchAxis> axes;
    private final List<LinearLimit> limits;

    /** The axes that are in some limit, the continuous ones last. */
    private final int[] limited;

    private final double[] lows;
    private final double[] highs;

    public FeasibleSet(List<SearchAxis> axes, List<LinearLimit> limits) {
        this.axes = axes;
        this.limits = limits;
        limited = IntStream.range(0, axes.size())
                .filter(axis -> limits.stream().anyMatch(limit -> limit.coefficients()[axis] != 0))
                .boxed()
                .sorted(Comparator.comparing(axis -> axes.get(axis).isContinuous()))
                .mapToInt(axis -> axis)
                .toArray();
        lows = new double[axes.size()];
        highs = new double[axes.size()];
        for (int axis : limited) {
            lows[axis] = axes.get(axis).least();
            highs[axis] = axes.get(axis).greatest();
        }
    }

    /** Whether the limits leave any room, were every axis continuous. */
    public boolean hasRoom() {
        return Projection.of(lows, lows, highs, limits).isPresent();
    }

    /** Whether {@link #nearest} found nothing for this point. */
    static boolean isNone(Points moved, int point) {
        return IntStream.range(0, moved.dimensions()).anyMatch(axis -> Double.isInfinite(moved.get(point, axis)));
    }

    List<SearchAxis> axes() {
        return axes;
    }

    /** Each point itself if it obeys the limits, or else one near it that does; see {@link #isNone}. */
    Points nearest(Points points) {
        Points moved = new Points(points.values().clone(), points.count(), points.dimensions());
        for (int point = 0; limited.length > 0 && point < points.count(); point++) {
            int row = point;
            double[] wish = Vectors.of(axes.size(), axis -> points.get(row, axis));
            Optional<double[]> found =
                    Projection.of(wish, lows, highs, limits).flatMap(near -> new Rounding().from(0, near));
            for (int axis : limited) {
                moved.set(point, axis, found.map(values -> values[axis]).orElse(Double.POSITIVE_INFINITY));
            }
        }
        return moved;
    }

    /** A search in depth, which holds a coordinate by closing its side of the box. */
    private final class Rounding {
        private final double[] least = lows.clone();
        private final double[] greatest = highs.clone();
        private int projections;

        Optional<double[]> from(int depth, double[] point) {
            if (depth == limited.length) {
                return Optional.of(Vectors.of(
                        point.length, axis -> least[axis] == greatest[axis] ? least[axis] : tidy(axis, point[axis])));
            }
            int axis = limited[depth];
            SearchAxis along = axes.get(axis);
            int above = along.firstFrom(point[axis]);
            int below = above - 1;
            while ((below >= 0 || above < along.size()) && (along.isContinuous() || projections++ < MOST_PROJECTIONS)) {
                boolean up = below < 0
                        || (above < along.size()
                                && along.value(above) - point[axis] < point[axis] - along.value(below));
                least[axis] = along.value(up ? above++ : below--);
                greatest[axis] = least[axis];
                Optional<double[]> rest = Projection.of(point, least, greatest, limits);
                Optional<double[]> found = rest.flatMap(next -> from(depth + 1, next));
                if (found.isPresent()) {
                    return found;
                }
                if (rest.isEmpty()) {
                    // The set is convex, so there is nothing farther on this side.
                    above = up ? along.size() : above;
                    below = up ? below : -1;
                }
            }
            least[axis] = lows[axis];
            greatest[axis] = highs[axis];
            return along.isContinuous() ? from(depth + 1, point) : Optional.empty();
        }

        private double tidy(int axis, double value) {
            int decimals = DIGITS - (int) Math.ceil(Math.log10(Math.max(Math.abs(lows[axis]), Math.abs(highs[axis]))));
            return Math.max(
                    lows[axis],
                    Math.min(
                            highs[axis],
                            BigDecimal.valueOf(value)
                                    .setScale(decimals, RoundingMode.HALF_EVEN)
                                    .doubleValue()));
        }
    }
}
