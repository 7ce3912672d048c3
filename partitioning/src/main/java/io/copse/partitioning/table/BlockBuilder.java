package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Sparse.WIDE_FEATURES;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers one {@link RawBlock}: set each feature of a row, then end the row. */
public final class BlockBuilder {
    /** A block holds about this many numbers. */
    private static final int BLOCK_VALUES = 1 << 19;

    private final Columns columns;
    private final int[] denseFeatures;

    /** For each feature, its place among the dense ones, or a negative number. */
    private final int[] places;

    private final SparseRows.Builder numbers = new SparseRows.Builder();
    private final int width;
    private final double[] values;
    private final double[] labels;
    private final double[] weights;
    private final long[] groups;
    private final double[] outputs;
    private final List<Map<String, Integer>> codes = new ArrayList<>();
    private final @Nullable String[] categories;
    private final int time;
    private final int[] series;
    private final int node;
    private final int exposure;
    private final Set<String> damagedSeries = new HashSet<>();
    private int count;
    private long characters;
    private String wildNumber = "";
    private long skipped;
    private long weightless;
    private String problem = "";

    public BlockBuilder(Columns columns) {
        this.columns = columns;
        denseFeatures = columns.denseFeatures();
        places = IntStream.range(0, columns.features().size())
                .map(feature -> Arrays.binarySearch(denseFeatures, feature))
                .toArray();
        width = denseFeatures.length;
        // The rows of a wide table must still fit once some of their numbers are filled in.
        int capacity = BLOCK_VALUES
                / (width
                        + (isSparse() ? WIDE_FEATURES : 0)
                        + 2
                        + columns.labels().size());
        outputs = new double[capacity * columns.labels().size()];
        values = new double[capacity * width];
        labels = new double[capacity];
        weights = new double[capacity];
        groups = new long[columns.isGrouped() ? capacity : 0];
        categories = new String[width];
        List<Feature.Role> roles = Arrays.stream(denseFeatures)
                .mapToObj(columns.features()::get)
                .map(Feature::role)
                .toList();
        time = roles.indexOf(Feature.Role.TIME);
        series = IntStream.range(0, width)
                .filter(at -> roles.get(at) == Feature.Role.SERIES)
                .toArray();
        node = roles.indexOf(Feature.Role.NODE);
        exposure = roles.indexOf(Feature.Role.EXPOSURE);
        roles.forEach(feature -> codes.add(new LinkedHashMap<>()));
        if (columns.hasClasses()) {
            codes.add(new LinkedHashMap<>());
        }
    }

    /** Whether the block can take another row. */
    public boolean hasRoom() {
        return count < labels.length
                && numbers.entries() < BLOCK_VALUES
                && characters < BLOCK_VALUES * Double.BYTES
                && problem.isEmpty();
    }

    /** Sets all features of a row. Of a sparse one in a wide table, it visits no zero. */
    public void setFeatures(QueryRow row) {
        row.listed()
                .filter(listed -> isSparse())
                .map(listed ->
                        IntStream.concat(Arrays.stream(listed).filter(this::isSparse), Arrays.stream(denseFeatures)))
                .orElseGet(() -> IntStream.range(0, places.length))
                .forEach(feature -> set(feature, row.get(feature)));
    }

    private boolean isSparse() {
        return width < places.length;
    }

    private boolean isSparse(int feature) {
        return places[feature] < 0;
    }

    private void set(int feature, @Nullable Object value) {
        Feature own = columns.features().get(feature);
        if (own.isCategory()) {
            setCategory(feature, RawValues.level(value));
        } else {
            setNumber(feature, RawValues.number(own, value));
        }
    }

    /** NaN is a missing value. */
    public void setNumber(int feature, double value) {
        if (Math.abs(value) > Limits.MAGNITUDE && wildNumber.isEmpty()) {
            wildNumber = "Feature '" + columns.features().get(feature).name() + "' holds " + describe(value);
        }
        if (isSparse(feature)) {
            numbers.add(feature, value);
        } else {
            values[count * width + places[feature]] = value + 0.0;
        }
    }

    /** Null is a missing value. */
    public void setCategory(int feature, @Nullable String level) {
        categories[places[feature]] = level;
        setNumber(feature, Double.NaN);
    }

    /** Only for grouped columns. Null is a missing value. */
    public void setGroup(@Nullable String group) {
        groups[count] = group == null ? RawBlock.NO_GROUP : Hashes.combine(Hashes.of(group), 1);
    }

    /** A whole row of Java values: the features, the label or labels, perhaps the weight, and perhaps the group. */
    public void add(@Nullable Object[] row) {
        for (int at = 0; at < places.length; at++) {
            set(at, row[at]);
        }
        endRow(row, places.length);
    }

    /** Ends a row by the Java values from a place on: the label or labels, perhaps the weight, and perhaps the group. */
    public void endRow(@Nullable Object[] row, int first) {
        int end = row.length;
        if (columns.isGrouped()) {
            setGroup(RawValues.level(row[--end]));
        }
        int afterLabels = first + Math.max(1, columns.labels().size());
        double weight = end > afterLabels ? RawValues.numberOrNaN(row[afterLabels]) : 1;
        if (columns.hasSeveralLabels()) {
            endRow(Vectors.of(columns.labels().size(), at -> RawValues.numberOrNaN(row[first + at])), weight);
        } else {
            endRow(labelOf(row[first]), weight);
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
            rejectValue("Time column '" + nameAt(time) + "' holds a missing value");
        } else if (absentKey() >= 0) {
            rejectRow("Series column '" + nameAt(absentKey()) + "' holds a missing value");
        } else if (node >= 0 && categories[node] == null) {
            rejectValue("Node column '" + nameAt(node) + "' holds a missing value");
        } else if (exposure >= 0 && !(values[count * width + exposure] > 0)) {
            double value = values[count * width + exposure];
            rejectValue("Exposure column '"
                    + nameAt(exposure) + "' must be above zero, and holds "
                    + (Double.isNaN(value) ? "a missing value" : value));
        } else {
            acceptRow(label + 0.0, weight);
        }
        forgetRow();
    }

    /** Ends a row of several labels, of which all but one may be missing. */
    public void endRow(double[] several, double weight) {
        boolean empty = Arrays.stream(several).allMatch(Double::isNaN);
        long fingerprint = 0;
        for (int at = 0; at < several.length; at++) {
            if (empty || Math.abs(several[at]) > Limits.MAGNITUDE) {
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
        forgetRow();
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
                Arrays.copyOf(outputs, count * columns.labels().size()),
                isSparse() ? numbers.build() : SparseRows.NONE);
    }

    private void forgetRow() {
        numbers.discardRow();
        wildNumber = "";
    }

    private String nameAt(int place) {
        return columns.features().get(denseFeatures[place]).name();
    }

    /** The place of a key column that this row lacks, or -1. */
    private int absentKey() {
        for (int at : series) {
            if (categories[at] == null) {
                return at;
            }
        }
        return -1;
    }

    /** One bad time series must not stop the others, so its row is skipped and its key reported. */
    private void rejectValue(String fault) {
        if (time < 0 || series.length == 0 || absentKey() >= 0) {
            rejectRow(fault);
        } else {
            skipped++;
            damagedSeries.add(KeyText.join(Arrays.stream(series)
                    .mapToObj(at -> String.valueOf(categories[at]))
                    .toList()));
        }
    }

    private void acceptRow(double label, double weight) {
        if (!wildNumber.isEmpty()) {
            rejectValue(wildNumber);
            return;
        }
        // Only now, so that a row left out adds no level.
        for (int feature = 0; feature < width; feature++) {
            String level = categories[feature];
            if (level != null) {
                Map<String, Integer> known = codes.get(feature);
                characters += known.containsKey(level) ? 0 : level.length();
                values[count * width + feature] = known.computeIfAbsent(level, added -> known.size());
            }
        }
        if (isSparse()) {
            numbers.endRow();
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
