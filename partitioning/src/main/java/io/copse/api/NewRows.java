package io.copse.api;

import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import io.copse.planning.Update;
import io.copse.scorer.Scorer;
import io.copse.training.LocalModel;
import io.copse.training.RowLayout;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a table as a fitted model takes them in. */
record NewRows(Table table, LocalModel model, Scorer scorer) {
    RowLayout layout() {
        return Update.layout(
                model.resident().model(),
                model.stage().text("labelCol"),
                isWeighted(),
                model.stage().text("handleInvalid").equals("skip"));
    }

    Iterator<RawBlock> packed() {
        RowLayout layout = layout();
        List<String> labels = table.names().contains(Feature.LABEL_NAME) ? List.of() : scorer.labels();
        // Each of several labels is a series, and a label that a row lacks gives no row.
        Stream<@Nullable Object[]> rows = labels.isEmpty()
                ? rows(table, layout.columns().label())
                : labels.stream()
                        .flatMap(label -> rows(
                                table.with(
                                        Feature.LABEL_NAME,
                                        Collections.nCopies(table.rows().size(), label)),
                                label))
                        .filter(row -> !Double.isNaN(
                                RawValues.numberOrNaN(row[scorer.featureNames().size()])));
        return layout.pack(rows.iterator());
    }

    private Stream<@Nullable Object[]> rows(Table keyed, String label) {
        List<?> labels = keyed.column(label, "label");
        List<Map<String, @Nullable Object>> rows = keyed.rows();
        int features = scorer.featureNames().size();
        int width = features + (isWeighted() ? 2 : 1);
        return IntStream.range(0, rows.size()).mapToObj(row -> {
            QueryRow query = scorer.queryOf(rows.get(row));
            @Nullable Object[] values = new Object[width];
            // A query has its weight where a training row has its label.
            Arrays.setAll(values, at -> at == features ? labels.get(row) : query.get(Math.min(at, features)));
            return values;
        });
    }

    private boolean isWeighted() {
        return table.names().contains(model.resident().model().weights().column());
    }
}
