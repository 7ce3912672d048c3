package io.copse.cli.job;

import io.copse.cli.input.Field;
import io.copse.cli.input.Table;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What to fit, and to which columns.
 *
 * @param sideBySide several labels that are read in place of the one, which then only names them
 */
public record TrainingPlan(
        List<Field> features,
        Field label,
        Optional<Field> weight,
        Optional<Field> group,
        Settings settings,
        boolean skipInvalid,
        List<Field> sideBySide) {
    public TrainingPlan(
            List<Field> features, Field label, Optional<Field> weight, Settings settings, boolean skipInvalid) {
        this(features, label, weight, Optional.empty(), settings, skipInvalid, List.of());
    }

    /** The features, the label, and the weight and the group if there are any. */
    List<Field> fields() {
        List<Field> fields = new ArrayList<>(features);
        fields.addAll(sideBySide.isEmpty() ? List.of(label) : sideBySide);
        weight.ifPresent(fields::add);
        group.ifPresent(fields::add);
        return fields;
    }

    Columns columns(Table table) {
        return new Columns(
                        features.stream().map(Field::feature).toList(),
                        label.name(),
                        weight.map(Field::name).orElse(""),
                        skipInvalid,
                        table.reading(fields()),
                        group.map(Field::name).orElse(""))
                .labelledBy(label.feature().isCategory() ? Columns.LabelKind.CLASSES : Columns.LabelKind.NUMBERS, 0)
                .withLabels(sideBySide.stream().map(Field::name).toList());
    }

    StageState stage(Table table) {
        return StageState.of(columns(table), settings);
    }
}
