package io.copse.cli.job;

import io.copse.cli.input.Field;
import io.copse.cli.input.Table;
import io.copse.partitioning.table.ClassValues;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Hints;
import io.copse.partitioning.table.TimeZones;
import io.copse.training.RowLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The columns of an input that training reads.
 *
 * @param sideBySide several labels that are read in place of the one, which then only names them
 */
public record TrainingPlan(
        List<Field> features,
        Field label,
        Optional<Field> weight,
        Optional<Field> group,
        boolean skipInvalid,
        List<Field> sideBySide,
        Hints hints) {
    /** The features, the label, and the weight and the group if there are any. */
    public List<Field> fields() {
        List<Field> fields = new ArrayList<>(features);
        fields.addAll(sideBySide.isEmpty() ? List.of(label) : sideBySide);
        weight.ifPresent(fields::add);
        group.ifPresent(fields::add);
        return fields;
    }

    /** Those without which a row is of no use. */
    public List<Field> required() {
        return Stream.of(
                        sideBySide.isEmpty() ? Stream.of(label) : Stream.<Field>empty(),
                        weight.stream(),
                        features.stream()
                                .filter(field -> field.feature().role() == Feature.Role.SERIES
                                        || field.feature().role() == Feature.Role.NODE))
                .flatMap(fields -> fields)
                .toList();
    }

    RowLayout layout(Table table) {
        Map<String, String> reading = new TreeMap<>(table.reading(fields()));
        features.stream()
                .filter(field -> field.feature().type() == Feature.Type.TIMESTAMP)
                .forEach(field -> table.isZoned(field.column())
                        .ifPresent(zoned -> TimeZones.noteOfFile(reading, field.name(), zoned)));
        features.stream()
                .filter(field -> field.feature().role() == Feature.Role.TIME)
                .forEach(field -> table.offsets(field.column()).noteIn(reading, field.name(), List.of()));
        if (label.feature().isCategory() && table.holdsText(label.column())) {
            ClassValues.noteText(reading);
        }
        return RowLayout.of(features.stream().map(Field::feature).toList(), label.feature())
                .sideBySide(sideBySide.stream().map(Field::name).toList())
                .weight(weight.map(Field::name).orElse(""))
                .group(group.map(Field::name).orElse(""))
                .hints(hints)
                .skipInvalid(skipInvalid)
                .reading(reading)
                .build();
    }
}
