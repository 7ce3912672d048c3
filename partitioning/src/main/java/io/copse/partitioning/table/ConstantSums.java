package io.copse.partitioning.table;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds numeric features that have the same sum in every training row, as a mixture's do. They are kept among {@link Columns#reading}. */
public final class ConstantSums {
    private static final String KEY = "sum:";

    private static final int MOST_FEATURES = 64;

    /** Candidates come from so many rows, and are then tested on the whole sample. */
    private static final int SEARCHED_ROWS = 512;

    /** With fewer distinct rows than this beyond its terms, a sum may be constant by chance. */
    private static final int SPARE_ROWS = 4;

    /** Shares are often rounded, so a sum may stray by this share of its terms' mean range. */
    private static final double ROUNDING = 0.005;

    /** A feature of which the earlier ones leave less than this share of the deviation may be their complement. */
    private static final double UNEXPLAINED = 0.05;

    private ConstantSums() {}

    /** Some features, by name, and what they add up to. */
    public record ConstantSum(List<String> features, double total) {
        @Override
        public String toString() {
            return String.join(" + ", features) + " = "
                    + BigDecimal.valueOf(total).stripTrailingZeros().toPlainString();
        }
    }

    /** The reading with a note for each term of each sum. */
    public static Map<String, String> noted(Map<String, String> reading, TrainingTable table) {
        int[] numbers = IntStream.range(0, table.features().size())
                .filter(index -> table.features().get(index).type() == Feature.Type.NUMBER
                        && table.missing()[index] == 0
                        && !table.isConstant(index))
                .toArray();
        if (numbers.length < 2 || numbers.length > MOST_FEATURES) {
            return reading;
        }
        Map<String, String> noted = new TreeMap<>(reading);
        List<int[]> candidates = candidates(table.sample().rows().points(), numbers);
        for (int number = 0; number < candidates.size(); number++) {
            OptionalDouble total = totalOf(candidates.get(number), table);
            for (int index : total.isPresent() ? candidates.get(number) : new int[0]) {
                noted.put(KEY + number + ":" + table.features().get(index).name(), String.valueOf(total.getAsDouble()));
            }
        }
        return noted;
    }

    public static List<ConstantSum> in(Map<String, String> reading, List<Feature> features) {
        List<ConstantSum> sums = new ArrayList<>();
        for (int number = 0; number < MOST_FEATURES; number++) {
            String key = KEY + number + ":";
            List<String> names = features.stream()
                    .map(Feature::name)
                    .filter(name -> reading.containsKey(key + name))
                    .toList();
            if (names.size() > 1) {
                sums.add(new ConstantSum(
                        names, Double.parseDouble(Objects.requireNonNull(reading.get(key + names.get(0))))));
            }
        }
        return sums;
    }

    /** By Gram and Schmidt: a feature that the earlier ones explain, with those whose coefficients are about -1. */
    private static List<int[]> candidates(Points sample, int[] numbers) {
        Points rows = sample.select(Indices.range(Math.min(SEARCHED_ROWS, sample.count())));
        List<double[]> basis = new ArrayList<>();
        List<double[]> recipes = new ArrayList<>();
        List<int[]> candidates = new ArrayList<>();
        for (int index : numbers) {
            double[] column = rows.column(index);
            double mean = Arrays.stream(column).average().orElse(0);
            double[] rest = Vectors.of(column.length, row -> column[row] - mean);
            double squares = Vectors.dot(rest, rest);
            double[] recipe = Vectors.of(sample.dimensions(), other -> other == index ? 1 : 0);
            for (int earlier = 0; earlier < basis.size(); earlier++) {
                double[] axis = basis.get(earlier);
                double share = Vectors.dot(axis, rest) / Vectors.dot(axis, axis);
                Vectors.addScaled(rest, -share, axis);
                Vectors.addScaled(recipe, -share, recipes.get(earlier));
            }
            if (Vectors.dot(rest, rest) > UNEXPLAINED * UNEXPLAINED * squares) {
                basis.add(rest);
                recipes.add(recipe);
            } else {
                candidates.add(Arrays.stream(numbers)
                        .filter(other -> Math.rint(recipe[other]) == 1)
                        .toArray());
            }
        }
        return candidates;
    }

    /** The roundest number among the rows' sums, if they agree. */
    private static OptionalDouble totalOf(int[] terms, TrainingTable table) {
        if (terms.length < 2) {
            return OptionalDouble.empty();
        }
        Points rows = table.sample().rows().points().columns(terms);
        DoubleSummaryStatistics sums = IntStream.range(0, rows.count())
                .mapToDouble(row -> Arrays.stream(rows.values(), row * terms.length, (row + 1) * terms.length)
                        .sum())
                .summaryStatistics();
        double[] ranges = Vectors.plus(rows.greatest(), -1, rows.least());
        double stray = (sums.getMax() - sums.getMin()) / 2;
        // A term that varies no more than the sum does is no part of it.
        if (!(stray <= ROUNDING * Arrays.stream(ranges).average().orElseThrow())
                || Arrays.stream(ranges).anyMatch(range -> stray >= UNEXPLAINED * range)
                || Arrays.stream(rows.firstEqual()).distinct().count() < terms.length + SPARE_ROWS) {
            return OptionalDouble.empty();
        }
        double middle = sums.getMin() + stray;
        double slack = stray
                + terms.length
                        * Math.ulp(Math.abs(middle) + Arrays.stream(ranges).sum());
        return DoubleStream.concat(
                        DoubleStream.of(0),
                        IntStream.rangeClosed(1, 17)
                                .mapToDouble(digits -> BigDecimal.valueOf(middle)
                                        .round(new MathContext(digits))
                                        .doubleValue()))
                .filter(total -> Math.abs(total - middle) <= slack)
                .findFirst();
    }
}
