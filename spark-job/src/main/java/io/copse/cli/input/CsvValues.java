package io.copse.cli.input;

import io.copse.cli.input.csv.CellParser;
import io.copse.cli.input.csv.CsvRow;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses some fields of CSV rows.
 *
 * @param parsers one for each field that is present
 */
public record CsvValues(List<Field> fields, List<CellParser> parsers) implements Serializable {
    public @Nullable Object[] of(CsvRow row) {
        @Nullable Object[] values = new Object[fields.size()];
        Iterator<CellParser> parser = parsers.iterator();
        for (int i = 0; i < values.length; i++) {
            values[i] = fields.get(i).isPresent()
                    ? parser.next().parse(row.cells()[fields.get(i).column()])
                    : null;
        }
        return values;
    }
}
