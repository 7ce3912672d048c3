package io.copse.cli.input;

import io.copse.cli.input.csv.CellParser;
import io.copse.cli.input.csv.CsvRow;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses some fields of CSV rows. */
public record CsvValues(List<Field> fields, List<CellParser> parsers) implements Serializable {
    public @Nullable Object[] of(CsvRow row) {
        @Nullable Object[] values = new Object[fields.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = parsers.get(i).parse(row.cells()[fields.get(i).column()]);
        }
        return values;
    }
}
