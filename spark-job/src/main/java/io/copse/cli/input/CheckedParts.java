package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.Layout;
import io.copse.cli.input.csv.LayoutReading;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The parts of a CSV input, cut and unquoted in a way under which every row is sound. */
record CheckedParts(List<CsvPart> parts, CsvScan scan, boolean leftWhole) {
    private static final long LEAST_RANGE_BYTES = 1 << 20;
    private static final long MOST_RANGE_BYTES = 32 << 20;
    private static final int RANGES_PER_CORE = 4;

    static CheckedParts of(Location source, CsvOptions given, Engine engine, Progress progress) throws IOException {
        CsvOptions options = given;
        List<CsvPart> files = files(source, options);
        boolean backslashes = LayoutReading.prefersBackslashes(given);
        if (files.size() > 1
                && files.stream().anyMatch(file -> file.layout().dialect().backslashes() != backslashes)) {
            // What one file shows also settles those that show nothing.
            options = LayoutReading.preferringOtherEscape(options);
            files = files(source, options);
        }
        CheckedParts checked = check(files, engine, progress);
        if (checked.scan.dependsOnEscape()) {
            // The first escaped quote may lie below the lines that the layout was found from.
            CheckedParts other = check(files(source, LayoutReading.preferringOtherEscape(options)), engine, progress);
            checked = other.scan.gotFurtherThan(checked.scan) ? other : checked;
        }
        if (checked.scan.fault() != null) {
            throw checked.scan.fault();
        }
        return checked;
    }

    private static CheckedParts check(List<CsvPart> files, Engine engine, Progress progress) {
        Layout layout = files.get(0).layout();
        long share = files.stream().mapToLong(CsvPart::size).sum() / ((long) RANGES_PER_CORE * engine.parallelism());
        long rangeBytes = Math.max(LEAST_RANGE_BYTES, Math.min(MOST_RANGE_BYTES, share));
        List<CsvPart> parts =
                files.stream().flatMap(file -> file.split(rangeBytes).stream()).toList();
        CsvScan scan = CsvScan.of(parts, layout, engine, progress);
        if (scan.endedInQuotes() && parts.size() > files.size()) {
            return new CheckedParts(files, CsvScan.of(files, layout, engine, progress), true);
        }
        return new CheckedParts(parts, scan, false);
    }

    private static List<CsvPart> files(Location source, CsvOptions options) throws IOException {
        List<CsvPart> files = new ArrayList<>();
        for (InputFile file : InputFile.under(source)) {
            files.add(CsvPart.of(file, options));
        }
        if (files.isEmpty()) {
            throw new InvalidInputException(source + " is empty. Give a table with a header and some rows.");
        }
        Layout first = files.get(0).layout();
        for (CsvPart file : files) {
            if (!file.layout().headings().equals(first.headings())
                    || file.layout().delimiter() != first.delimiter()) {
                throw new InvalidInputException(file.file() + " has other columns or another delimiter than "
                        + first.file() + ". Keep only the parts of one table in " + source + ".");
            }
        }
        return files;
    }
}
