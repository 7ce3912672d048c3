package io.copse.cli.job;

import io.copse.cli.input.Field;
import io.copse.cli.input.Table;
import io.copse.training.RowLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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
        List<Field> sideBySide) {
    /** The features, the label, and the weight and the group if there are any. */
    List<Field> fields() {
        List<Field> fields = new ArrayList<>(features);
        fields.addAll(sideBySide.isEmpty() ? List.of(label) : sideBySide);
        weight.ifPresent(fields::add);
        group.ifPresent(fields::add);
        return fields;
    }

    RowLayout layout(Table table) {
        return RowLayout.of(features.stream().map(Field::feature).toList(), label.feature())
                .sideBySide(sideBySide.stream().map(Field::name).toList())
                .weight(weight.map(Field::name).orElse(""))
                .group(group.map(Field::name).orElse(""))
                .skipInvalid(skipInvalid)
                .reading(table.reading(fields()))
                .build();
    }
}
