package io.copse.cli.input.csv;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about a file. Null leaves a choice to detection.
 *
 * @param headerLine the line of the column names, counted from 1; 0 if the file has none
 * @param missingWords further spellings of a missing value
 * @param learned how the training file was read, which settles what this file leaves open, and the words of --not-na
 * @param expectedNames columns that the command will ask for
 * @param sheet of a workbook, by name or by number
 */
public record CsvOptions(
        @Nullable String encoding,
        @Nullable Character delimiter,
        @Nullable Integer headerLine,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dateOrder,
        Set<String> missingWords,
        Map<String, String> learned,
        Set<String> expectedNames,
        @Nullable String sheet)
        implements Serializable {

    public static final CsvOptions DETECT = new CsvOptions(null, null, null, null, null, Set.of(), Map.of(), Set.of());

    public CsvOptions(
            @Nullable String encoding,
            @Nullable Character delimiter,
            @Nullable Integer headerLine,
            @Nullable DecimalMark decimal,
            @Nullable DateOrder dateOrder,
            Set<String> missingWords,
            Map<String, String> learned,
            Set<String> expectedNames) {
        this(encoding, delimiter, headerLine, decimal, dateOrder, missingWords, learned, expectedNames, null);
    }

    /** For a file of text in this encoding. */
    CsvOptions forText(@Nullable String charset) {
        return new CsvOptions(
                charset, delimiter, headerLine, decimal, dateOrder, missingWords, learned, expectedNames, null);
    }

    /** For the lines that {@link SheetLines} makes of this sheet, whose numbers leave no doubt about their mark. */
    CsvOptions forSheet(String name) {
        DecimalMark mark = decimal != null ? decimal : DecimalMark.POINT;
        return new CsvOptions("UTF-8", ',', headerLine, mark, dateOrder, missingWords, learned, expectedNames, name);
    }

    CsvOptions withLearned(String key, String value) {
        Map<String, String> more = new HashMap<>(learned);
        more.put(key, value);
        return new CsvOptions(
                encoding, delimiter, headerLine, decimal, dateOrder, missingWords, more, expectedNames, sheet);
    }

    /** What stands before a number's fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }

    /** Whether 01/02/2024 is in January (month first) or in February. */
    public enum DateOrder {
        MDY,
        DMY
    }
}
