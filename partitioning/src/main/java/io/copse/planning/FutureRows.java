package io.copse.planning;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.RawValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A batch of encoded future rows. Encoding gives all unknown keys one code, so their texts come along.
 *
 * @param strangers by row, the keys that the model lacks
 */
public record FutureRows(Points points, Map<Integer, List<String>> strangers) implements Serializable {
    /** @param asked whether every row is forecast, and not only those that a horizon looks up */
    static FutureRows of(Model model, List<QueryRow> rows, boolean asked) {
        QueryEncoder encoder = model.encoder();
        Points points = encoder.encodeAll(rows.size(), rows::get, false);
        SeriesColumns columns = Horizon.forecaster(model).columns();
        Map<Integer, List<String>> strangers = new HashMap<>();
        for (int row = 0; asked && row < rows.size(); row++) {
            if (!Double.isFinite(points.get(row, columns.time()))) {
                throw missing(Header.of(model).time());
            }
            if (columns.keyOf(points, row) < 0) {
                QueryRow values = rows.get(row);
                strangers.put(
                        row,
                        Arrays.stream(Feature.withRole(Feature.Role.SERIES, model.features()))
                                .mapToObj(at -> encoder.spelled(
                                        at,
                                        Optional.ofNullable(RawValues.level(values.get(at)))
                                                .orElseThrow(() ->
                                                        missing(model.features().get(at)))))
                                .toList());
            }
        }
        return new FutureRows(points, strangers);
    }

    /** With each row's number in the roster as its label. */
    Rows numbered(Roster roster, SeriesColumns columns) {
        return Rows.unweighted(
                points,
                Vectors.of(
                        points.count(),
                        row -> strangers.containsKey(row)
                                ? roster.numberOf(strangers.get(row))
                                : columns.keyOf(points, row)));
    }

    private static InvalidInputException missing(Feature column) {
        return new InvalidInputException(
                "Column '" + column.name() + "' is missing in a future row. Mend or remove such rows.");
    }
}
