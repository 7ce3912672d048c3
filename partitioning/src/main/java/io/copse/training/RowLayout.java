package io.copse.training;

import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.BlockIterator;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Hints;
import io.copse.partitioning.table.RawBlock;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What a training row holds: the features, the label or labels, perhaps the weight, and perhaps the group, in that order. */
public record RowLayout(Columns columns) implements Serializable {
    /** A label that is a category holds classes. */
    public static Builder of(List<Feature> features, Feature label) {
        return new Builder(features, label);
    }

    /** Checks and packs rows of Java values. */
    public Iterator<RawBlock> pack(Iterator<@Nullable Object[]> rows) {
        return pack(rows, (row, block) -> block.add(row));
    }

    /** For rows of another kind, each of which the reader adds to a block. */
    public <T> Iterator<RawBlock> pack(Iterator<T> rows, BiConsumer<T, BlockBuilder> reader) {
        return new BlockIterator<>(columns, rows, reader);
    }

    /** {@link Columns} gives the meaning of each part. An empty name leaves a column out. */
    public static final class Builder {
        private final List<Feature> features;
        private final String label;
        private Columns.LabelKind kind;
        private int leastClasses;
        private List<String> labels = List.of();
        private String weight = "";
        private String group = "";
        private Hints hints = Hints.NONE;
        private boolean skipInvalid;
        private Map<String, String> reading = Map.of();

        private Builder(List<Feature> features, Feature label) {
            this.features = features;
            this.label = label.name();
            kind = label.isCategory() ? Columns.LabelKind.CLASSES : Columns.LabelKind.NUMBERS;
        }

        /** Classes numbered from 0, of which there are at least so many. */
        public Builder numberedClasses(int least) {
            kind = Columns.LabelKind.NUMBERED_CLASSES;
            leastClasses = least;
            return this;
        }

        /** Several labels in place of the one, which then only names them. */
        public Builder sideBySide(List<String> names) {
            labels = names;
            return this;
        }

        public Builder weight(String name) {
            weight = name;
            return this;
        }

        public Builder group(String name) {
            group = name;
            return this;
        }

        public Builder hints(Hints given) {
            hints = given;
            return this;
        }

        public Builder skipInvalid(boolean skip) {
            skipInvalid = skip;
            return this;
        }

        public Builder reading(Map<String, String> learned) {
            reading = learned;
            return this;
        }

        public RowLayout build() {
            return new RowLayout(new Columns(
                            features, label, weight, skipInvalid, reading, group, kind, leastClasses, List.of(), hints)
                    .withLabels(labels));
        }
    }
}
