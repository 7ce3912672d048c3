package io.copse.kernels.specialist.shared.acquisition;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Chooses the points whose optimistic bound is best. The bound is that of Boyne, Folch, Lee, Shafei and Misener ("BARK: A
 * Fully Bayesian Tree Kernel for Black-box Optimization"): the mean over models of each one's mean plus some deviations. They
 * maximise it with a mixed-integer solver, and we with an {@link AxisSearch}. Each later point is chosen as if the earlier ones
 * had been tried and had given their predicted means (Desautels, Krause and Burdick, 2014).
 *
 * @param exploration the number of deviations
 * @param spacing two chosen points differ in a choice, or by at least this share of some range. It is halved whenever no
 *     point is left.
 */
public record ConfidenceBound(boolean maximises, double exploration, double spacing) {
    private static final int MOST_ENUMERATED = 4096;

    /** A smaller spacing is dropped instead of halved. */
    private static final double LEAST_SPACING = 1e-3;

    /** The most promising point first. There are fewer than asked for only if no other point is left. */
    public Points choose(Surrogate surrogate, List<SearchAxis> axes, Points excluded, int count, long seed) {
        return choose(surrogate, new FeasibleSet(axes, List.of()), excluded, count, seed);
    }

    /** The same within linear limits. The search roams all the axes, and each point counts as the nearest feasible one. */
    public Points choose(Surrogate surrogate, FeasibleSet feasible, Points excluded, int count, long seed) {
        List<SearchAxis> axes = feasible.axes();
        Set<DoubleBuffer> barred = IntStream.range(0, excluded.count())
                .mapToObj(row -> keyOf(excluded, row))
                .collect(Collectors.toSet());
        // Random points would miss the few that are left in a domain which is mostly barred.
        int mostEnumerated = MOST_ENUMERATED + 2 * barred.size();
        SplittableRandom random = new SplittableRandom(seed);
        List<Points> chosen = new ArrayList<>();
        Surrogate belief = surrogate;
        double apart = spacing;
        while (chosen.size() < count) {
            Optional<Points> next = new AxisSearch(
                            axes, objective(belief, axes, barred, chosen, apart).compose(feasible::nearest), random)
                    .maximise(mostEnumerated)
                    .map(feasible::nearest);
            if (next.isPresent()) {
                chosen.add(next.get());
                belief = belief.awaiting(next.get());
            } else if (apart > 0) {
                apart = apart > LEAST_SPACING ? apart / 2 : 0;
            } else {
                break;
            }
        }
        return new Points(
                chosen.stream()
                        .flatMapToDouble(point -> Arrays.stream(point.values()))
                        .toArray(),
                chosen.size(),
                axes.size());
    }

    /** Higher is more promising, whichever the direction. */
    public double[] of(Surrogate surrogate, Points points) {
        List<Posterior> models = surrogate.at(points);
        double[] bounds = new double[points.count()];
        for (Posterior model : models) {
            for (int point = 0; point < bounds.length; point++) {
                bounds[point] +=
                        ((maximises ? 1 : -1) * model.mean()[point] + exploration * Math.sqrt(model.variance()[point]))
                                / models.size();
            }
        }
        return bounds;
    }

    private Function<Points, double[]> objective(
            Surrogate belief, List<SearchAxis> axes, Set<DoubleBuffer> barred, List<Points> chosen, double apart) {
        return points -> {
            int[] allowed = IntStream.range(0, points.count())
                    .filter(point -> !FeasibleSet.isNone(points, point)
                            && !barred.contains(keyOf(points, point))
                            && chosen.stream()
                                    .allMatch(earlier -> IntStream.range(0, axes.size())
                                            .anyMatch(axis -> axes.get(axis)
                                                    .separates(points.get(point, axis), earlier.get(0, axis), apart))))
                    .toArray();
            double[] values = Vectors.filled(points.count(), Double.NEGATIVE_INFINITY);
            double[] bounds = allowed.length == 0 ? new double[0] : of(belief, points.select(allowed));
            for (int at = 0; at < allowed.length; at++) {
                values[allowed[at]] = bounds[at];
            }
            return values;
        };
    }

    private static DoubleBuffer keyOf(Points points, int point) {
        return DoubleBuffer.wrap(points.values(), point * points.dimensions(), points.dimensions());
    }
}
