package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.CsvOptions.DateOrder;
import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import io.copse.cli.input.csv.ValueReading;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Feature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The input, and the flags that settle what detection cannot. */
final class InputOptions {
    private static final int LISTED_LATE = 50;

    /** From the first sentence that names one of these flags. */
    private static final Pattern ADVICE =
            Pattern.compile("(?s)\\. [^.]*--(sheet|encoding|delimiter|header-line|decimal|date-order|na)\\b.*");

    @Option(
            names = "--input",
            required = true,
            paramLabel = "FILE",
            description =
                    "CSV (also gzipped), .xlsx or Parquet: a file or a folder. On Spark, also a table of its catalogue.")
    String path = "";

    @Option(
            names = "--sheet",
            order = LISTED_LATE,
            paramLabel = "NAME",
            description = "Workbook: the sheet's name or number. Default: the first.")
    @Nullable
    String sheet;

    @Option(
            names = "--encoding",
            order = LISTED_LATE,
            paramLabel = "NAME",
            description = "CSV: the code page, such as windows-1252. UTF-8 and UTF-16 are detected.")
    @Nullable
    String encoding;

    @Option(
            names = "--delimiter",
            order = LISTED_LATE,
            paramLabel = "CHAR",
            description = "CSV: one character, 'tab' or 'space'. Default: detected.")
    @Nullable
    String delimiter;

    @Option(
            names = "--header-line",
            order = LISTED_LATE,
            paramLabel = "N",
            description = "CSV: the line of the column names, or 0 if there are none. Default: detected.")
    @Nullable
    Integer headerLine;

    @Option(
            names = "--decimal",
            order = LISTED_LATE,
            paramLabel = "point|comma",
            description = "CSV: the decimal mark. Default: detected.")
    @Nullable
    DecimalMark decimal;

    @Option(
            names = "--date-order",
            order = LISTED_LATE,
            paramLabel = "dmy|mdy",
            description = "CSV: how to read 01/02/2024. Default: detected.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--na",
            order = LISTED_LATE,
            paramLabel = "WORD",
            description = "CSV: a further spelling of a missing value; repeatable.")
    List<String> missingWords = new ArrayList<>();

    @Option(
            names = "--not-na",
            order = LISTED_LATE,
            paramLabel = "WORD",
            description = "CSV: a word such as NA that is a real category; repeatable.")
    List<String> keptWords = new ArrayList<>();

    /** Reads a further file, to which these flags do not apply, so that no message advises them. */
    static <T> T withoutFlags(String flag, Progress.Action<T, IOException> reading) throws IOException {
        try {
            return reading.get();
        } catch (InvalidInputException refusal) {
            Matcher advice = ADVICE.matcher(String.valueOf(refusal.getMessage()));
            if (!advice.find()) {
                throw refusal;
            }
            throw new InvalidInputException(
                    advice.replaceFirst(".") + " Save the file of " + flag
                            + " as plain UTF-8 CSV, with a header, decimal points, dates like 2024-01-13, and empty cells for missing values.",
                    refusal);
        }
    }

    /** For a file that a saved model is to score. */
    CsvOptions csv(Model model) {
        return csv(
                ValueReading.ofModel(model.reading()),
                model.features().stream().map(Feature::name).toList());
    }

    CsvOptions csv(List<String> expectedNames) {
        return csv(Map.of(), expectedNames);
    }

    private CsvOptions csv(Map<String, String> learned, List<String> expectedNames) {
        if (headerLine != null && headerLine < 0) {
            throw new InvalidInputException("--header-line is " + headerLine + "; count from 1, or pass 0 for none.");
        }
        Character separator = delimiter == null ? null : character(delimiter);
        return new CsvOptions(
                encoding,
                separator,
                headerLine,
                decimal,
                dateOrder,
                ValueReading.missingWords(missingWords, learned),
                ValueReading.keeping(keptWords, learned),
                Set.copyOf(expectedNames),
                sheet);
    }

    private static char character(String text) {
        if (text.equalsIgnoreCase("tab") || text.equals("\\t")) {
            return '\t';
        }
        if (text.equalsIgnoreCase("space")) {
            return ' ';
        }
        if (text.length() != 1 || text.equals("\"")) {
            throw new InvalidInputException(
                    "--delimiter is '" + text + "'; pass 'tab', 'space' or one character that is not a quote.");
        }
        return text.charAt(0);
    }
}
