package io.copse.partitioning.table;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How one feature was spread in training, as counts in a few bins. It is kept among {@link Columns#reading}, and unknown in a model of
 * release 0.2.0 or earlier. The last bin holds the missing values.
 *
 * @param marks ascending. For a number the cuts between its tenths, each between two values; for a category its commonest codes, after
 *     whose bins comes one for all others.
 * @param low with {@code high}, as in {@link Sentinels}
 * @param tally whether a row's weight says how many rows it stands for
 */
@SuppressWarnings("ArrayRecordComponent")
public record FeatureProfile(Feature feature, double[] marks, double[] counts, double low, double high, boolean tally)
        implements Serializable {
    private static final String KEY = "profile:";
    private static final int NUMBER_BINS = 10;
    private static final int MOST_LEVELS = 20;
    private static final int LEAST_BIN_ROWS = 10;

    /** The reading with the profile of each feature in the table's sample. New rows have other times and keys as a matter of course. */
    public static Map<String, String> noted(Map<String, String> reading, TrainingTable table) {
        Map<String, String> noted = new TreeMap<>(reading);
        for (int index = 0; index < table.features().size(); index++) {
            Feature feature = table.features().get(index);
            if (!feature.isTime()
                    && EnumSet.of(Feature.Role.COVARIATE, Feature.Role.SPACE, Feature.Role.EXPOSURE)
                            .contains(feature.role())) {
                double[] values = table.sample().rows().points().column(index);
                double[] known =
                        Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
                double[] marks = feature.isCategory() ? commonest(known) : cuts(known);
                FeatureProfile profile = new FeatureProfile(
                        feature,
                        marks,
                        new double[marks.length + 2],
                        table.sentinels().low()[index],
                        table.sentinels().high()[index],
                        table.folds().tally());
                Arrays.stream(values).forEach(value -> profile.counts[profile.binOf(value)]++);
                noted.put(KEY + feature.name(), profile.text());
            }
        }
        return noted;
    }

    public static Optional<FeatureProfile> in(Map<String, String> reading, Feature feature) {
        return Optional.ofNullable(reading.get(KEY + feature.name())).map(text -> {
            double[] values = Arrays.stream(text.split(" ", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            int marks = (values.length - 5) / 2;
            return new FeatureProfile(
                    feature,
                    Arrays.copyOfRange(values, 3, 3 + marks),
                    Arrays.copyOfRange(values, 3 + marks, values.length),
                    values[0],
                    values[1],
                    values[2] > 0);
        });
    }

    /** Of an encoded value. */
    public int binOf(double value) {
        if (!Double.isFinite(value) || value <= low || value >= high) {
            return marks.length + 1;
        }
        int found = Arrays.binarySearch(marks, value + 0.0);
        return feature.isCategory() ? (found >= 0 ? found : marks.length) : found >= 0 ? found + 1 : -found - 1;
    }

    public String nameOf(int bin) {
        if (bin > marks.length) {
            return "(missing)";
        }
        if (feature.isCategory()) {
            return bin < marks.length ? feature.text(marks[bin]) : "(other or new)";
        }
        if (bin == marks.length) {
            return bin == 0 ? "(any value)" : "from " + feature.text(marks[bin - 1]);
        }
        return (bin == 0 ? "below " : feature.text(marks[bin - 1]) + " to ") + feature.text(marks[bin]);
    }

    private String text() {
        return Stream.of(new double[] {low, high, tally ? 1 : 0}, marks, counts)
                .flatMapToDouble(Arrays::stream)
                .mapToObj(value -> Double.toString(value).replaceFirst("\\.0$", ""))
                .collect(Collectors.joining(" "));
    }

    private static double[] commonest(double[] codes) {
        return Arrays.stream(codes)
                .boxed()
                .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .filter(level -> level.getValue() >= LEAST_BIN_ROWS)
                .sorted(Map.Entry.<Double, Long>comparingByValue().reversed())
                .limit(MOST_LEVELS)
                .mapToDouble(Map.Entry::getKey)
                .sorted()
                .toArray();
    }

    /** A value that many rows share gets a cut on each side. */
    private static double[] cuts(double[] sorted) {
        int bins = Math.min(NUMBER_BINS, sorted.length / LEAST_BIN_ROWS);
        IntStream.Builder ranks = IntStream.builder();
        for (int bin = 1; bin < bins; bin++) {
            int first = bin * sorted.length / bins;
            int end = first;
            while (end < sorted.length && sorted[end] == sorted[end - 1]) {
                end++;
            }
            while (first > 0 && sorted[first] == sorted[first - 1]) {
                first--;
            }
            ranks.add(first).add(end - first >= sorted.length / bins ? end : first);
        }
        return ranks.build()
                .filter(rank -> rank > 0 && rank < sorted.length)
                .distinct()
                .sorted()
                .mapToDouble(rank -> between(sorted[rank - 1], sorted[rank]))
                .toArray();
    }

    /** A short decimal, which is no row's value. */
    private static double between(double below, double above) {
        BigDecimal middle = new BigDecimal(below / 2 + above / 2);
        return IntStream.rangeClosed(1, 17)
                .mapToDouble(digits -> middle.round(new MathContext(digits)).doubleValue())
                .filter(cut -> below < cut && cut < above)
                .findFirst()
                .orElse(above + 0.0);
    }
}
