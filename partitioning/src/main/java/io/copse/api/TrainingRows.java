package io.copse.api;

import io.copse.InvalidInputException;
import io.copse.partitioning.table.ClassValues;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Feature.Role;
import io.copse.partitioning.table.Hints;
import io.copse.partitioning.table.RawValues;
import io.copse.partitioning.table.SeenOffsets;
import io.copse.partitioning.table.TimeZones;
import io.copse.training.Choices;
import io.copse.training.RowLayout;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a table that some params name, checked, and arranged as training takes them. */
final class TrainingRows {
    /** A column may be named by only one of these. */
    private static final List<String> EXCLUSIVE =
            List.of("label", "weight", "group", "space", "time", "series", "node", "exposure");

    private final Table table;
    private final Params params;
    private final List<String> labels;

    /** Whether each of several labels gets rows of its own, with its name as their series key. */
    private final boolean stacked;

    private final List<Feature> features = new ArrayList<>();
    private final Map<String, String> reading = new TreeMap<>();

    TrainingRows(Table table, Params params) {
        this.table = table;
        this.params = params;
        labels = params.named("label");
        if (labels.isEmpty()) {
            throw new InvalidInputException("The param labels names no column. Give at least one.");
        }
        params.columns.forEach((param, names) -> names.forEach(name -> table.column(name, param)));
        stacked = labels.size() > 1 && !Choices.takesLabelsSideBySide(params.settings.expert());
        if (labels.size() > 1) {
            requireRoomForLabels();
        }
        params.named("weight").forEach(name -> requireNumbers(name, "weight"));
        // In the order that the stages give them.
        for (String name : covariates()) {
            add(
                    name,
                    params.named("categorical").contains(name) ? Feature.Type.CATEGORY : typeOf(name),
                    Role.COVARIATE);
        }
        params.named("space").forEach(name -> add(name, requireNumbers(name, "space"), Role.SPACE));
        params.named("time").forEach(name -> add(name, requireTimes(name), Role.TIME));
        (stacked ? List.of(Feature.LABEL_NAME) : params.named("series"))
                .forEach(name -> add(name, Feature.Type.CATEGORY, Role.SERIES));
        params.named("node").forEach(name -> add(name, Feature.Type.CATEGORY, Role.NODE));
        params.named("exposure").forEach(name -> add(name, requireNumbers(name, "exposure"), Role.EXPOSURE));
    }

    RowLayout layout() {
        String name = String.join(",", labels);
        boolean classes =
                labels.size() == 1 && (!params.named("classes").isEmpty() || kindOf(name) == ValueKind.CATEGORIES);
        if (!classes) {
            labels.forEach(label -> requireNumbers(label, "label"));
        }
        if (classes && table.column(name).stream().anyMatch(CharSequence.class::isInstance)) {
            ClassValues.noteText(reading);
        }
        return RowLayout.of(features, classes ? Feature.category(name) : Feature.number(name))
                .sideBySide(labels.size() > 1 && !stacked ? labels : List.of())
                .weight(String.join("", params.named("weight")))
                .group(String.join("", params.named("group")))
                .hints(new Hints(
                        String.join("", params.named("orderedBy")),
                        params.named("text"),
                        params.named("categorical"),
                        new Constraints(params.named("increasing"), params.named("decreasing"), params.saveRows)))
                .skipInvalid(params.skipInvalid)
                .reading(reading)
                .build();
    }

    Iterator<@Nullable Object[]> iterator() {
        if (!stacked) {
            return rows(labels).iterator();
        }
        // A label that a row lacks gives no row.
        return labels.stream()
                .flatMap(label ->
                        rows(List.of(label)).filter(row -> !Double.isNaN(RawValues.numberOrNaN(row[features.size()]))))
                .iterator();
    }

    private Stream<@Nullable Object[]> rows(List<String> read) {
        int count = table.rows().size();
        List<List<?>> columns = Stream.of(
                        features.stream().map(Feature::name).toList(),
                        read,
                        params.named("weight"),
                        params.named("group"))
                .flatMap(List::stream)
                .<List<?>>map(name -> stacked && name.equals(Feature.LABEL_NAME)
                        ? Collections.nCopies(count, read.get(0))
                        : table.column(name))
                .toList();
        return IntStream.range(0, count)
                .mapToObj(row -> columns.stream().map(column -> column.get(row)).toArray());
    }

    private List<String> covariates() {
        Map<String, String> taken = new HashMap<>();
        for (String param : EXCLUSIVE) {
            for (String name : params.named(param)) {
                String other = taken.put(name, param);
                if (other != null) {
                    throw new InvalidInputException("Column '" + name + "' is named twice, by the params " + other
                            + " and " + param + ". Give it one part only.");
                }
            }
        }
        params.named("features").stream().filter(labels::contains).findFirst().ifPresent(name -> {
            throw new InvalidInputException(
                    "Column '" + name + "' is both the label and a feature. Remove it from the features.");
        });
        return Stream.of(
                        params.columns.getOrDefault("features", table.names()),
                        params.named("text"),
                        params.named("orderedBy"))
                .flatMap(List::stream)
                .distinct()
                .filter(name -> !taken.containsKey(name))
                .toList();
    }

    private void requireRoomForLabels() {
        if ((stacked && params.named("time").isEmpty())
                || !params.named("series").isEmpty()) {
            throw new InvalidInputException(
                    "Several labels need the param time or the expert 'emulator', and no series. Otherwise fit a model to each.");
        }
        if (table.names().contains(Feature.LABEL_NAME)) {
            throw new InvalidInputException("The table has a column '" + Feature.LABEL_NAME
                    + "', a name that several labels need for themselves. Rename it.");
        }
    }

    private void add(String name, Feature.Type type, Role role) {
        features.add(Feature.of(name, type, role));
        if (type == Feature.Type.TIMESTAMP) {
            TimeZones.note(reading, name, kindOf(name) == ValueKind.INSTANTS);
        }
        if (role == Role.TIME) {
            noteZone(name);
        }
    }

    private void noteZone(String name) {
        SeenOffsets offsets = new SeenOffsets();
        Set<String> zones = new HashSet<>();
        for (Object value : table.column(name)) {
            if (value instanceof ZonedDateTime time) {
                offsets.add(time.toInstant(), time.getOffset());
                zones.add(time.getZone().getId());
            } else if (value instanceof OffsetDateTime time) {
                offsets.add(time.toInstant(), time.getOffset());
            }
        }
        offsets.noteIn(reading, name, zones);
    }

    private Feature.Type requireNumbers(String name, String param) {
        if (kindOf(name) != ValueKind.NUMBERS) {
            throw wrongKind(name, param, "numbers");
        }
        return Feature.Type.NUMBER;
    }

    private Feature.Type requireTimes(String name) {
        if (kindOf(name) == ValueKind.CATEGORIES) {
            throw wrongKind(name, "time", "numbers, or java.time dates or times");
        }
        return typeOf(name);
    }

    private InvalidInputException wrongKind(String name, String param, String wanted) {
        return new InvalidInputException("Column '" + name + "', which the param " + param + " names, holds "
                + kindOf(name).words + ". Convert it to " + wanted + ".");
    }

    private Feature.Type typeOf(String name) {
        return kindOf(name).type;
    }

    private ValueKind kindOf(String name) {
        return ValueKind.of(name, table.column(name));
    }
}
