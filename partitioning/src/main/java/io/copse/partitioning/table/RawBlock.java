package io.copse.partitioning.table;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Limits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Training rows as they were read, checked but in the user's units.
 *
 * @param rows a category is its index in this block's own {@code levels}
 * @param levels for each feature, the categories met in this block; then, if the labels are classes, the names that they index
 * @param skipped invalid rows that the user chose to skip
 * @param damagedSeries keys of time series that lost a row to an invalid value
 * @param weightless rows left out because their weight is zero
 * @param problem why the input is refused, or empty. It travels to the driver as data, since a task that threw would be
 *     retried and logged as a failure.
 * @param groups a hash of each row's group; empty if there is no group column
 * @param outputs row by row, the values of {@link Columns#labels}; a row's one label is then a fingerprint of them
 */
public record RawBlock(
        Rows rows,
        List<List<String>> levels,
        long skipped,
        List<String> damagedSeries,
        long weightless,
        String problem,
        long[] groups,
        double[] outputs)
        implements Serializable {
    /** A row without a group is a group of its own. */
    private static final long NO_GROUP = 0;

    /** The rows whose labels pass. Not for rows of several labels. */
    RawBlock keeping(DoublePredicate label) {
        int[] kept = IntStream.range(0, rows.count())
                .filter(row -> label.test(rows.labels()[row]))
                .toArray();
        return new RawBlock(
                rows.select(kept),
                levels,
                skipped,
                damagedSeries,
                weightless,
                problem,
                groups.length == 0 ? groups : Indices.select(groups, kept),
                outputs);
    }

    /** The names of the classes that rows have, and how many have each. */
    Map<String, Long> countClasses() {
        Map<String, Long> counts = new HashMap<>();
        Arrays.stream(rows.labels())
                .forEach(label -> counts.merge(levels.get(levels.size() - 1).get((int) label), 1L, Long::sum));
        return counts;
    }

    /** With each label the number of its class among all. */
    RawBlock numbering(List<String> classes) {
        int[] numbers = levels.get(levels.size() - 1).stream()
                .mapToInt(classes::indexOf)
                .toArray();
        return new RawBlock(
                new Rows(
                        rows.points(),
                        Vectors.of(rows.count(), row -> numbers[(int) rows.labels()[row]]),
                        rows.weights()),
                levels,
                skipped,
                damagedSeries,
                weightless,
                problem,
                groups,
                outputs);
    }

    /** A hash of each row that depends on its values and the seed alone. Its group, if it has one, decides its fold. */
    long[] hashes(long seed, int[] featureOrder) {
        long[][] levelHashes = levels.stream()
                .map(names -> names.stream().mapToLong(Hashes::of).toArray())
                .toArray(long[][]::new);
        long[] hashes = new long[rows.count()];
        for (int row = 0; row < hashes.length; row++) {
            long hash = Hashes.combineNumber(Hashes.combineNumber(seed, rows.labels()[row]), rows.weights()[row]);
            for (int feature : featureOrder) {
                double value = rows.points().get(row, feature);
                hash = levelHashes[feature].length > 0 && !Double.isNaN(value)
                        ? Hashes.combine(hash, levelHashes[feature][(int) value])
                        : Hashes.combineNumber(hash, value);
            }
            hashes[row] = groups.length == 0 || groups[row] == NO_GROUP
                    ? hash
                    : Block.inFoldOf(Hashes.combine(seed, groups[row]), Hashes.combine(hash, groups[row]));
        }
        return hashes;
    }

    /** Gathers one block: set each feature of a row, then end the row. */
    public static final class Builder {
        /** A block holds about this many numbers. */
        private static final int BLOCK_VALUES = 1 << 19;

        private final Columns columns;
        private final int width;
        private final double[] values;
        private final double[] labels;
        private final double[] weights;
        private final long[] groups;
        private final double[] outputs;
        private final List<Map<String, Integer>> codes = new ArrayList<>();
        private final @Nullable String[] categories;
        private final int time;
        private final int series;
        private final int node;
        private final int exposure;
        private final Set<String> damagedSeries = new HashSet<>();
        private int count;
        private long skipped;
        private long weightless;
        private String problem = "";

        public Builder(Columns columns) {
            this.columns = columns;
            width = columns.features().size();
            int capacity = BLOCK_VALUES / (width + 2 + columns.labels().size());
            outputs = new double[capacity * columns.labels().size()];
            values = new double[capacity * width];
            labels = new double[capacity];
            weights = new double[capacity];
            groups = new long[columns.isGrouped() ? capacity : 0];
            categories = new String[width];
            List<Feature.Role> roles =
                    columns.features().stream().map(Feature::role).toList();
            time = roles.indexOf(Feature.Role.TIME);
            series = roles.indexOf(Feature.Role.SERIES);
            node = roles.indexOf(Feature.Role.NODE);
            exposure = roles.indexOf(Feature.Role.EXPOSURE);
            columns.features().forEach(feature -> codes.add(new LinkedHashMap<>()));
            if (columns.hasClasses()) {
                codes.add(new LinkedHashMap<>());
            }
        }

        /** Whether the block can take another row. */
        public boolean hasRoom() {
            return count < labels.length && problem.isEmpty();
        }

        /** NaN is a missing value. */
        public void setNumber(int feature, double value) {
            values[count * width + feature] = value + 0.0;
        }

        /** Null is a missing value. */
        public void setCategory(int feature, @Nullable String level) {
            categories[feature] = level;
            setNumber(feature, Double.NaN);
        }

        /** Only for grouped columns. Null is a missing value. */
        public void setGroup(@Nullable String group) {
            groups[count] = group == null ? NO_GROUP : Hashes.combine(Hashes.of(group), 1);
        }

        /** A whole row of Java values: the features, the label or labels, perhaps the weight, and perhaps the group. */
        public void add(@Nullable Object[] row) {
            for (int at = 0; at < width; at++) {
                Feature feature = columns.features().get(at);
                if (feature.isCategory()) {
                    setCategory(at, RawValues.level(row[at]));
                } else {
                    setNumber(at, RawValues.number(feature, row[at]));
                }
            }
            int end = row.length;
            if (columns.isGrouped()) {
                setGroup(RawValues.level(row[--end]));
            }
            int afterLabels = width + Math.max(1, columns.labels().size());
            double weight = end > afterLabels ? RawValues.numberOrNaN(row[afterLabels]) : 1;
            if (columns.hasSeveralLabels()) {
                endRow(Vectors.of(columns.labels().size(), at -> RawValues.numberOrNaN(row[width + at])), weight);
            } else {
                endRow(labelOf(row[width]), weight);
            }
        }

        /** A Java value as {@link #endRow} takes a label. */
        public double labelOf(@Nullable Object value) {
            if (!columns.hasClasses()) {
                return RawValues.numberOrNaN(value);
            }
            String name = RawValues.level(value);
            Map<String, Integer> known = codes.get(width);
            return name == null ? Double.NaN : known.computeIfAbsent(name, added -> known.size());
        }

        /** A missing label or weight is NaN. */
        public void endRow(double label, double weight) {
            if (!(Math.abs(label) <= Limits.MAGNITUDE)) {
                rejectValue("Label column '" + columns.label() + "' holds " + describe(label));
            } else if (!(weight >= 0 && weight <= Limits.MAGNITUDE)) {
                rejectValue("Weight column '" + columns.weight() + "' holds "
                        + (weight < 0 ? "the negative weight " + weight : describe(weight)));
            } else if (weight == 0) {
                weightless++;
            } else if (time >= 0 && Double.isNaN(values[count * width + time])) {
                rejectValue("Time column '" + columns.features().get(time).name() + "' holds a missing value");
            } else if (series >= 0 && categories[series] == null) {
                rejectRow("Series column '" + columns.features().get(series).name() + "' holds a missing value");
            } else if (node >= 0 && categories[node] == null) {
                rejectValue("Node column '" + columns.features().get(node).name() + "' holds a missing value");
            } else if (exposure >= 0 && !(values[count * width + exposure] > 0)) {
                double value = values[count * width + exposure];
                rejectValue("Exposure column '"
                        + columns.features().get(exposure).name() + "' must be above zero, and holds "
                        + (Double.isNaN(value) ? "a missing value" : value));
            } else {
                acceptRow(label + 0.0, weight);
            }
        }

        /** Ends a row of several labels, which needs every one of them. */
        public void endRow(double[] several, double weight) {
            long fingerprint = 0;
            for (int at = 0; at < several.length; at++) {
                if (!(Math.abs(several[at]) <= Limits.MAGNITUDE)) {
                    rejectRow("Label '" + columns.labels().get(at) + "' holds " + describe(several[at]));
                    return;
                }
                outputs[count * several.length + at] = several[at] + 0.0;
                // A sum, so that the order of the columns cannot matter.
                fingerprint += Hashes.combineNumber(columns.labels().get(at).hashCode(), several[at] + 0.0);
            }
            endRow(Hashes.uniform(fingerprint), weight);
        }

        /** Ends a row that cannot be used; {@code fault} is a clause that names the column and the value. */
        public void rejectRow(String fault) {
            if (columns.skipInvalid()) {
                skipped++;
            } else {
                problem = fault + ". Mend or remove such rows, or skip them by setting handleInvalid"
                        + " (--handle-invalid) to 'skip'.";
            }
        }

        public RawBlock build() {
            Points points = new Points(Arrays.copyOf(values, count * width), count, width);
            Rows rows = new Rows(points, Arrays.copyOf(labels, count), Arrays.copyOf(weights, count));
            List<List<String>> levels =
                    codes.stream().map(code -> List.copyOf(code.keySet())).toList();
            return new RawBlock(
                    rows,
                    levels,
                    skipped,
                    List.copyOf(damagedSeries),
                    weightless,
                    problem,
                    Arrays.copyOf(groups, Math.min(count, groups.length)),
                    Arrays.copyOf(outputs, count * columns.labels().size()));
        }

        /** One bad time series must not stop the others, so its row is skipped and its key reported. */
        private void rejectValue(String fault) {
            String key = time >= 0 && series >= 0 ? categories[series] : null;
            if (key == null) {
                rejectRow(fault);
            } else {
                skipped++;
                damagedSeries.add(key);
            }
        }

        private void acceptRow(double label, double weight) {
            for (int feature = 0; feature < width; feature++) {
                double value = values[count * width + feature];
                if (Math.abs(value) > Limits.MAGNITUDE) {
                    rejectValue("Feature '" + columns.features().get(feature).name() + "' holds " + describe(value));
                    return;
                }
            }
            // Only now, so that a row left out adds no level.
            for (int feature = 0; feature < width; feature++) {
                String level = categories[feature];
                if (level != null) {
                    Map<String, Integer> known = codes.get(feature);
                    setNumber(feature, known.computeIfAbsent(level, added -> known.size()));
                }
            }
            labels[count] = label;
            weights[count++] = weight;
        }

        private static String describe(double value) {
            if (Double.isNaN(value)) {
                return "a missing or NaN value";
            }
            return Double.isInfinite(value)
                    ? "an infinite value"
                    : "the value " + value + ", beyond the limit of " + Limits.MAGNITUDE;
        }
    }
}
