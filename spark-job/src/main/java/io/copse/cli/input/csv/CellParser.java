package io.copse.cli.input.csv;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions.DateOrder;
import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one column into values, under the conventions that {@link ColumnTypes} settled. */
public final class CellParser implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Pattern ZERO_FRACTION = Pattern.compile("(?<=^-?\\d{1,20})[.,]0{1,2}$");

    private final MissingWords missingWords;
    private final ValueParser values;

    /** Gives null for a text that is no value of its kind. */
    interface ValueParser extends Serializable {
        @Nullable
        Object parse(String text);
    }

    CellParser(MissingWords missingWords, ValueParser values) {
        this.missingWords = missingWords;
        this.values = values;
    }

    /** With {@code mergesCodes}, 3.0 becomes 3. */
    static ValueParser categories(boolean mergesCodes) {
        return text -> Words.isBoolean(text)
                ? String.valueOf(Words.isTrue(text))
                : mergesCodes ? withoutZeroFraction(text) : text;
    }

    /** The unit may be empty. A number in another unit is missing. */
    static ValueParser numbers(DecimalMark decimal, String unit) {
        return text -> {
            Double number =
                    Words.isBoolean(text) ? (Double) (Words.isTrue(text) ? 1.0 : 0.0) : Numbers.parse(text, decimal);
            if (number != null || unit.isEmpty()) {
                return number;
            }
            Measure measure = Measure.of(text);
            Double value = measure == null ? null : measure.value(unit, decimal);
            return value != null ? value : measure != null || Measure.isBare(text, unit) ? (Double) Double.NaN : null;
        };
    }

    /** With the decimal point moved to the right, as exactly as if the number had been written so. */
    static ValueParser shifted(ValueParser numbers, int places) {
        return places == 0
                ? numbers
                : text -> {
                    Object value = numbers.parse(text);
                    return value instanceof Double number && Double.isFinite(number)
                            ? (Object) BigDecimal.valueOf(number)
                                    .movePointRight(places)
                                    .doubleValue()
                            : value;
                };
    }

    static ValueParser times(DateOrder order) {
        return text -> Times.parse(text, order);
    }

    static ValueParser times(NumberedDate form) {
        return text -> {
            Double number = NumberedDate.numberIn(text);
            return number == null ? null : form.parse(number);
        };
    }

    static String withoutZeroFraction(String text) {
        return text.endsWith("0") ? ZERO_FRACTION.matcher(text).replaceFirst("") : text;
    }

    /** A {@code Double}, a {@code String} or an {@code Instant}, by the column's type; null if it is missing. */
    public @Nullable Object parse(String cell) {
        String text = Words.tidy(cell);
        if (missingWords.isUsual(text) || missingWords.match(text) != null) {
            return null;
        }
        Object value = values.parse(text);
        if (value == null && !Words.isPlaceholder(text) && !missingWords.keeps(text)) {
            throw new InvalidInputException("The input changed while it was being read: '" + CsvRow.excerpt(text)
                    + "' was not there at first. Run the command again when the file is complete.");
        }
        return value instanceof Double number && number.isNaN() ? null : value;
    }
}
