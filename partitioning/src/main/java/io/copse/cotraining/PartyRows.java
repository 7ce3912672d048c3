package io.copse.cotraining;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.specialist.cotrained.CoTrainedMethod;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawValues;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A party's labelled rows and its columns of the pool, encoded as {@link Feature} says. */
record PartyRows(String label, List<Feature> features, Points own, double[] labels, List<String> ids, Points pool) {
    private static final int LEAST_ROWS = 3;

    static PartyRows of(
            List<? extends Map<String, ?>> rows, String label, List<? extends Map<String, ?>> pool, String id) {
        requireCount(rows, LEAST_ROWS, "labelled rows");
        requireCount(pool, 1, "rows in the pool");
        List<Feature> features = pool.get(0).keySet().stream()
                .filter(name -> !name.equals(id) && !name.equals(label))
                .sorted()
                .map(name -> feature(
                        name,
                        Stream.concat(column(rows, name, "labelled rows"), column(pool, name, "pool"))
                                .filter(Objects::nonNull)
                                .toList()))
                .toList();
        if (features.isEmpty()) {
            throw new InvalidInputException("The pool has no column but '" + id + "'. Add your features of its rows.");
        }
        double[] labels = column(rows, label, "labelled rows")
                .mapToDouble(value -> {
                    if (!(value instanceof Number number && Math.abs(number.doubleValue()) <= Limits.MAGNITUDE)) {
                        throw new InvalidInputException(
                                "Label '" + label + "' has the value " + value + ". Give every labelled row a number.");
                    }
                    return number.doubleValue();
                })
                .toArray();
        Set<String> ids = new LinkedHashSet<>();
        column(pool, id, "pool").map(RawValues::level).forEach(name -> {
            if (name == null || !ids.add(name)) {
                throw new InvalidInputException(
                        "Column '" + id + "' of the pool " + (name == null ? "has a gap" : "has '" + name + "' twice")
                                + ". Give each row an id of its own.");
            }
        });
        Points own = encode(features, rows);
        // The kernel is learned from the first rows, so they are shuffled, in a way that no label affects.
        int[] order = Indices.ascending(IntStream.range(0, own.count())
                .mapToLong(row -> Arrays.stream(own.select(new int[] {row}).values())
                        .mapToLong(Double::doubleToLongBits)
                        .reduce(0, Hashes::combine))
                .toArray());
        return new PartyRows(
                label,
                features,
                own.select(order),
                Indices.select(labels, order),
                List.copyOf(ids),
                encode(features, pool));
    }

    /** The places in the pool of the ids that a file names. */
    int[] placesOf(List<String> named, Path file) {
        if (named.isEmpty() || Set.copyOf(named).size() < named.size()) {
            throw new InvalidInputException(
                    file + " must name some rows, each once. Ask the other party for it again.");
        }
        return named.stream()
                .mapToInt(name -> {
                    int place = ids.indexOf(name);
                    if (place < 0) {
                        throw new InvalidInputException(file + " names the row '" + name
                                + "', which is not in this party's pool. Both pools need the same ids.");
                    }
                    return place;
                })
                .toArray();
    }

    /** The party's own rows as Java values: the features, and then the label. */
    Iterator<@Nullable Object[]> labelled() {
        return IntStream.range(0, labels.length)
                .<@Nullable Object[]>mapToObj(row -> {
                    @Nullable Object[] values = values(own, row);
                    values[features.size()] = labels[row];
                    return values;
                })
                .iterator();
    }

    /** A row as Java values, with room for a label after them. */
    @Nullable
    Object[] values(Points points, int row) {
        @Nullable Object[] values = new Object[features.size() + 1];
        for (int at = 0; at < features.size(); at++) {
            double value = points.get(row, at);
            values[at] = Double.isNaN(value)
                    ? null
                    : features.get(at).isCategory() ? features.get(at).levels().get((int) value) : (Object) value;
        }
        return values;
    }

    private static void requireCount(List<?> rows, int least, String what) {
        if (rows.size() < least || rows.size() > CoTrainedMethod.MOST_ROWS) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Co-training needs from %d to %,d %s, and there are %,d. Add some, or take a sample.",
                    least,
                    CoTrainedMethod.MOST_ROWS,
                    what,
                    rows.size()));
        }
    }

    private static Stream<@Nullable Object> column(List<? extends Map<String, ?>> rows, String name, String what) {
        if (!rows.stream().allMatch(row -> row.containsKey(name))) {
            throw new InvalidInputException(
                    "There is no column '" + name + "' in the " + what + ". Add it, or correct the name.");
        }
        return rows.stream().map(row -> row.get(name));
    }

    private static Feature feature(String name, List<?> values) {
        if (values.stream()
                .allMatch(value ->
                        value instanceof Number number && !(Math.abs(number.doubleValue()) > Limits.MAGNITUDE))) {
            return Feature.number(name);
        }
        if (values.stream().allMatch(value -> value instanceof String || value instanceof Boolean)) {
            return new Feature(
                    name,
                    Feature.Type.CATEGORY,
                    Feature.Role.COVARIATE,
                    values.stream().map(String::valueOf).distinct().sorted().toList());
        }
        throw new InvalidInputException(
                "Column '" + name
                        + "' must hold finite numbers throughout, or text throughout. Convert it, or leave it out of the pool.");
    }

    private static Points encode(List<Feature> features, List<? extends Map<String, ?>> rows) {
        QueryEncoder encoder = new QueryEncoder(features);
        return new Points(
                rows.stream()
                        .map(row -> encoder.encode(features.stream()
                                .map(feature -> row.get(feature.name()))
                                .toArray()))
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                rows.size(),
                features.size());
    }
}
