package io.copse.kernels.specialist.shared.acquisition;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Maximises a function over all combinations of the axes' values. A small domain is enumerated. In a large one, the best of
 * many random points climb along one axis at a time, which needs no gradient and proves no bound.
 */
final class AxisSearch {
    private static final int RANDOM_POINTS = 256;
    private static final int CLIMBERS = 3;
    private static final int MOST_PASSES = 4;

    /** A move tries every value of an axis that has at most this many. */
    private static final int SHORT_AXIS = 16;

    /** Along a longer range it tries this many evenly spaced values, and some ever nearer to the present one. */
    private static final int SPREAD_VALUES = 8;

    /** Of a longer list it tries at most this many choices. */
    private static final int MOST_CHOICES = 256;

    private final List<SearchAxis> axes;
    private final Function<Points, double[]> objective;
    private final SplittableRandom random;

    /** The objective is minus infinity at a point that may not be chosen. */
    AxisSearch(List<SearchAxis> axes, Function<Points, double[]> objective, SplittableRandom random) {
        this.axes = axes;
        this.objective = objective;
        this.random = random;
    }

    /** The best point found, if any may be chosen. It is the best of all in a domain of at most so many points. */
    Optional<Points> maximise(int mostEnumerated) {
        double size = axes.stream().mapToDouble(SearchAxis::size).reduce(1, (left, right) -> left * right);
        List<Placed> found = size <= mostEnumerated
                ? evaluate(
                        IntStream.range(0, (int) size).mapToObj(this::numbered).toList())
                : climb(evaluate(Stream.generate(this::anywhere)
                                .limit(RANDOM_POINTS)
                                .toList())
                        .stream()
                        .sorted(Comparator.comparingDouble(Placed::value).reversed())
                        .limit(CLIMBERS)
                        .toArray(Placed[]::new));
        return found.stream()
                .filter(placed -> placed.value > Double.NEGATIVE_INFINITY)
                .max(Comparator.comparingDouble(Placed::value))
                .map(placed -> pointsAt(List.of(placed.indices)));
    }

    /** All climbers move together, as a model answers one long batch faster than several short ones. */
    private List<Placed> climb(Placed[] climbers) {
        int[] lastGain = new int[climbers.length];
        for (int move = 0; move < MOST_PASSES * axes.size(); move++) {
            List<int[]> places = new ArrayList<>();
            List<Integer> owners = new ArrayList<>();
            for (int climber = 0; climber < climbers.length; climber++) {
                if (move - lastGain[climber] <= axes.size()) {
                    places.addAll(along(move % axes.size(), climbers[climber].indices));
                    owners.addAll(Collections.nCopies(places.size() - owners.size(), climber));
                }
            }
            List<Placed> tried = evaluate(places);
            for (int at = 0; at < tried.size(); at++) {
                int climber = owners.get(at);
                if (tried.get(at).value > climbers[climber].value) {
                    climbers[climber] = tried.get(at);
                    lastGain[climber] = move;
                }
            }
        }
        return List.of(climbers);
    }

    private List<int[]> along(int axis, int[] from) {
        int size = axes.get(axis).size();
        IntStream tried;
        if (!axes.get(axis).isRange() || size <= SHORT_AXIS) {
            tried = Arrays.stream(Indices.sample(size, MOST_CHOICES, random));
        } else {
            double phase = random.nextDouble();
            IntStream spread =
                    IntStream.range(0, SPREAD_VALUES).map(part -> (int) ((part + phase) / SPREAD_VALUES * size));
            IntStream near = IntStream.iterate(
                            size / SPREAD_VALUES, reach -> reach > 0, reach -> reach == 2 ? 1 : reach / 3)
                    .flatMap(reach -> IntStream.of(from[axis] - reach, from[axis] + reach));
            // In order, since a forest is quicker at a point that is like the one before.
            tried = Stream.of(spread, near, IntStream.of(0, size - 1))
                    .flatMapToInt(part -> part)
                    .sorted()
                    .distinct();
        }
        return tried.filter(index -> index >= 0 && index < size && index != from[axis])
                .mapToObj(index -> {
                    int[] moved = from.clone();
                    moved[axis] = index;
                    return moved;
                })
                .toList();
    }

    private List<Placed> evaluate(List<int[]> places) {
        double[] values = objective.apply(pointsAt(places));
        return IntStream.range(0, values.length)
                .mapToObj(at -> new Placed(places.get(at), values[at]))
                .toList();
    }

    private int[] anywhere() {
        return axes.stream().mapToInt(axis -> random.nextInt(axis.size())).toArray();
    }

    private int[] numbered(int number) {
        int[] indices = new int[axes.size()];
        for (int axis = 0, rest = number; axis < indices.length; axis++) {
            indices[axis] = rest % axes.get(axis).size();
            rest /= axes.get(axis).size();
        }
        return indices;
    }

    private Points pointsAt(List<int[]> places) {
        int width = axes.size();
        return new Points(
                Vectors.of(places.size() * width, at -> axes.get(at % width).value(places.get(at / width)[at % width])),
                places.size(),
                width);
    }

    /** An index on each axis, and the objective there. */
    private record Placed(int[] indices, double value) {}
}
