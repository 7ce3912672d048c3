package io.copse.cli.input.csv;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions.DateOrder;
import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one column into values, under the conventions that {@link ColumnTypes} settled. */
public record CellParser(Feature.Type type, DecimalMark decimal, DateOrder dateOrder, Set<String> missingWords)
        implements Serializable {

    /** A {@code Double}, a {@code String} or an {@code Instant}, by the column's type; null if it is missing. */
    public @Nullable Object parse(String cell) {
        String text = Words.tidy(cell);
        if (Words.isMissing(text) || missingWords.contains(text)) {
            return null;
        }
        Object value = switch (type) {
            case CATEGORY -> Words.isBoolean(text) ? String.valueOf(Words.isTrue(text)) : text;
            case NUMBER -> number(text);
            case DATE, TIMESTAMP -> Times.parse(text, dateOrder);
        };
        if (value == null && !Words.isPlaceholder(text)) {
            throw new InvalidInputException("The input changed while it was being read: '" + CsvRow.excerpt(text)
                    + "' was not there at first. Run the command again when the file is complete.");
        }
        return value;
    }

    private @Nullable Double number(String text) {
        if (Words.isBoolean(text)) {
            return Words.isTrue(text) ? 1.0 : 0.0;
        }
        return Numbers.parse(text, decimal);
    }
}
