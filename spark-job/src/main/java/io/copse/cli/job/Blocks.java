package io.copse.cli.job;

import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Packs rows into blocks for training, and ends after a block that was refused. */
final class Blocks<T> implements Iterator<RawBlock> {
    private final Columns columns;
    private final Iterator<T> rows;
    private final Function<T, @Nullable Object[]> valuesOf;
    private boolean refused;

    /** A row's values are those of {@link TrainingPlan#fields}. */
    Blocks(Columns columns, Iterator<T> rows, Function<T, @Nullable Object[]> valuesOf) {
        this.columns = columns;
        this.rows = rows;
        this.valuesOf = valuesOf;
    }

    @Override
    public boolean hasNext() {
        return !refused && rows.hasNext();
    }

    @Override
    public RawBlock next() {
        RawBlock.Builder builder = new RawBlock.Builder(columns);
        while (builder.hasRoom() && rows.hasNext()) {
            add(valuesOf.apply(rows.next()), builder);
        }
        RawBlock block = builder.build();
        refused = !block.problem().isEmpty();
        return block;
    }

    static double numberOrNaN(@Nullable Object value) {
        return value instanceof Double number ? number : Double.NaN;
    }

    private void add(@Nullable Object[] values, RawBlock.Builder builder) {
        List<Feature> features = columns.features();
        int label = features.size();
        for (int i = 0; i < label; i++) {
            if (features.get(i).isCategory()) {
                builder.setCategory(i, (String) values[i]);
            } else {
                builder.setNumber(i, RawValues.number(features.get(i), values[i]));
            }
        }
        builder.endRow(numberOrNaN(values[label]), values.length > label + 1 ? numberOrNaN(values[label + 1]) : 1);
    }
}
