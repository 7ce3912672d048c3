package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.ColumnTypes;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.Layout;
import io.copse.cli.input.csv.TableProfile;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.table.Feature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A CSV file, or a folder of them with the same columns, after one pass has checked every row. */
public final class CsvTable implements Table {
    private static final long LEAST_RANGE_BYTES = 1 << 20;
    private static final long MOST_RANGE_BYTES = 32 << 20;
    private static final int RANGES_PER_CORE = 4;

    private final Location source;
    private final List<CsvPart> parts;
    private final TableProfile profile;
    private final List<String> names;
    private final ColumnTypes types;

    private CsvTable(Location source, List<CsvPart> parts, TableProfile profile, Progress progress) {
        this.source = source;
        this.parts = parts;
        this.profile = profile;
        names = profile.layout().names();
        types = new ColumnTypes(profile, source.toString(), progress::warn);
    }

    public static CsvTable read(Location source, CsvOptions options, Engine engine, Progress progress)
            throws IOException {
        List<CsvPart> files = files(source, options);
        Layout layout = files.get(0).layout();
        long share = files.stream().mapToLong(CsvPart::size).sum() / ((long) RANGES_PER_CORE * engine.parallelism());
        long rangeBytes = Math.max(LEAST_RANGE_BYTES, Math.min(MOST_RANGE_BYTES, share));
        List<CsvPart> parts =
                files.stream().flatMap(file -> file.split(rangeBytes).stream()).toList();
        CsvScan scan = CsvScan.of(parts, layout, engine, progress);
        if (scan.endedInQuotes() && parts.size() > files.size()) {
            progress.note("Quoted values in " + source + " span lines, so each file is read by one task.");
            parts = files;
            scan = CsvScan.of(parts, layout, engine, progress);
        }
        if (scan.fault() != null) {
            throw scan.fault();
        }
        List<String> leftOut = scan.profile().leftOut();
        if (!leftOut.isEmpty()) {
            progress.warn("Left out of " + source + ": " + String.join(", ", leftOut) + ".");
        }
        return new CsvTable(source, parts, scan.profile(), progress);
    }

    private static List<CsvPart> files(Location source, CsvOptions options) throws IOException {
        List<CsvPart> files = new ArrayList<>();
        for (Location file : source.dataFiles()) {
            if (file.size() > 0) {
                files.add(CsvPart.of(file, options));
            }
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

    /** In the order of the rows. */
    public List<CsvPart> parts() {
        return parts;
    }

    public long rows() {
        return profile.rows();
    }

    /** A parser of the fields, or an exception that names a value that does not suit its field. */
    public CsvValues values(List<Field> fields) {
        return new CsvValues(
                fields,
                fields.stream()
                        .map(field ->
                                types.parser(field.column(), field.feature().type()))
                        .toList());
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public Feature.Type infer(int column) {
        return types.infer(column);
    }

    @Override
    public Feature.Type inferTime(int column) {
        return types.inferTime(column);
    }

    @Override
    public List<Variety> varieties(List<Integer> columns) {
        return columns.stream()
                .map(column -> new Variety(
                        profile.filled(column), profile.distinct(column), profile.holdsOnlyWholeNumbers(column)))
                .toList();
    }

    @Override
    public Optional<String> describeMissing(int column) {
        return types.describeMissing(column);
    }

    @Override
    public Map<String, String> reading(List<Field> fields) {
        return types.reading(fields.stream()
                .collect(
                        Collectors.toMap(Field::column, field -> field.feature().type(), (first, second) -> first)));
    }

    @Override
    public CsvFormat csvFormat() {
        return new CsvFormat(profile.layout().headings(), profile.layout().delimiter(), types.usesDecimalComma());
    }

    @Override
    public String toString() {
        return source.toString();
    }
}
