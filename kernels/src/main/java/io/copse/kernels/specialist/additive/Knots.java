package io.copse.kernels.specialist.additive;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Chooses where each feature's curve is pinned on the coarse level. Every knot is a value of the rows. */
final class Knots {
    /** A missing value stands here, so far from every number that its effect is independent of theirs. */
    static final double MISSING = 1e200;

    /** Over all features. Tuning costs the cube of this, and each row and query its square. */
    private static final int BUDGET = 640;

    private static final int LEAST_EACH = 2;
    private static final int MOST_EACH = 256;

    private Knots() {}

    static double place(double value) {
        return Double.isNaN(value) ? MISSING : value + 0.0;
    }

    /** The distinct places of some values, ascending. */
    static double[] distinct(double[] values) {
        double[] places = Arrays.stream(values).map(Knots::place).sorted().toArray();
        return IntStream.range(0, places.length)
                .filter(at -> at == 0 || places[at] != places[at - 1])
                .mapToDouble(at -> places[at])
                .toArray();
    }

    /** A feature with few values gets them all, and leaves the rest of its share to the others. */
    static double[][] choose(double[][] columns, boolean[] categorical) {
        double[][] knots = Arrays.stream(columns).map(Knots::distinct).toArray(double[][]::new);
        int[] fewestFirst = IntStream.range(0, knots.length)
                .boxed()
                .sorted(Comparator.comparingInt(feature -> knots[feature].length))
                .mapToInt(Integer::intValue)
                .toArray();
        int left = BUDGET;
        for (int done = 0; done < knots.length; done++) {
            int feature = fewestFirst[done];
            int share = Math.max(LEAST_EACH, left / (knots.length - done));
            int most = categorical[feature] ? share : Math.min(MOST_EACH, share);
            if (knots[feature].length > most) {
                knots[feature] =
                        categorical[feature] ? commonest(columns[feature], most) : spread(knots[feature], most);
            }
            left -= knots[feature].length;
        }
        return knots;
    }

    private static double[] commonest(double[] codes, int count) {
        Map<Double, Long> counts = Arrays.stream(codes)
                .map(Knots::place)
                .boxed()
                .collect(Collectors.groupingBy(code -> code, Collectors.counting()));
        return counts.entrySet().stream()
                .sorted(Map.Entry.<Double, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .limit(count)
                .mapToDouble(Map.Entry::getKey)
                .sorted()
                .toArray();
    }

    /** Evenly spaced in a mix of rank and size, so that both dense stretches and long tails get knots. */
    private static double[] spread(double[] values, int count) {
        boolean missing = values[values.length - 1] == MISSING;
        int last = values.length - (missing ? 2 : 1);
        int gaps = count - (missing ? 2 : 1);
        DoubleStream.Builder knots = DoubleStream.builder();
        int reached = -1;
        for (int at = 0; at <= last; at++) {
            double size = (values[at] - values[0]) / (values[last] - values[0]);
            int step = (int) (gaps * (3.0 * at / last + size) / 4);
            if (step > reached || at == last) {
                knots.add(values[at]);
                reached = step;
            }
        }
        return (missing ? knots.add(MISSING) : knots).build().toArray();
    }
}
