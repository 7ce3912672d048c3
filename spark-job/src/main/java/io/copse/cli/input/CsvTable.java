package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CellParser;
import io.copse.cli.input.csv.ColumnTypes;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.CsvRow;
import io.copse.cli.input.csv.LayoutReading;
import io.copse.cli.input.csv.TableProfile;
import io.copse.cli.progress.Progress;
import io.copse.kernels.gp.Batches;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.SeenOffsets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A CSV file, or a folder of them with the same columns, after one pass has checked every row. */
public final class CsvTable implements Table, LocalRows {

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
        CheckedParts checked = CheckedParts.of(source, options, engine, progress);
        CsvScan scan = checked.scan();
        if (checked.leftWhole()) {
            progress.note("Quoted values in " + source + " span lines, so each file is read by one task.");
        }
        String sheet = scan.profile().layout().options().sheet();
        if (sheet != null && options.sheet() == null) {
            progress.note("Reading sheet '" + sheet + "' of " + source + "; --sheet chooses another.");
        }
        List<String> leftOut = scan.profile().leftOut();
        if (!leftOut.isEmpty()) {
            progress.warn("Left out of " + source + ": " + String.join(", ", leftOut) + ".");
        }
        scan.profile()
                .describeSubtotals()
                .ifPresent(rows -> progress.warn(source + " has " + rows
                        + ". They are read as data, so delete them if they are sums of other rows."));
        return new CsvTable(source, checked.parts(), scan.profile(), progress);
    }

    /** In the order of the rows. */
    public List<CsvPart> parts() {
        return parts;
    }

    @Override
    public long rows() {
        return profile.rows();
    }

    @Override
    public Batches read(List<Field> fields, SparkRows.Original form) {
        CsvValues parser = values(fields);
        return (mostRows, taker) -> {
            for (CsvPart part : parts) {
                try (CsvPart.RowIterator rows = part.rows(skipped -> {})) {
                    while (rows.hasNext()) {
                        List<CsvRow> batch = new ArrayList<>();
                        while (batch.size() < mostRows && rows.hasNext()) {
                            batch.add(rows.next());
                        }
                        taker.take(
                                batch.size(),
                                at -> new SparkRows.Item(
                                        parser.of(batch.get(at)), batch.get(at).text()));
                    }
                }
            }
        };
    }

    /** A parser of the fields, or an exception that names a value that does not suit its field. */
    public CsvValues values(List<Field> fields) {
        return new CsvValues(
                fields,
                fields.stream()
                        .filter(Field::isPresent)
                        .map(field ->
                                types.parser(field.column(), field.feature().type()))
                        .toList());
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public int require(String name, String asker) {
        if (names.size() == 1 && find(name).isEmpty()) {
            String remedy = profile.layout().options().sheet() == null
                    ? " If it has several, pass --delimiter."
                    : " If the table is elsewhere, pass --sheet.";
            throw new InvalidInputException(this + " has no column '" + name + "', which " + asker + ". "
                    + Suggestions.hint(name, names) + " It was read as one column." + remedy);
        }
        return Table.super.require(name, asker);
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
    public boolean holdsText(int column) {
        return types.holdsText(column);
    }

    @Override
    public List<Variety> varieties(List<Integer> columns) {
        return columns.stream()
                .map(column -> new Variety(
                        profile.filled(column), profile.distinct(column), profile.holdsOnlyWholeNumbers(column)))
                .toList();
    }

    @Override
    public Collection<String> someValues(int column) {
        return profile.someValues(column);
    }

    @Override
    public Optional<String> describeMissing(int column) {
        return types.describeMissing(column);
    }

    @Override
    public Optional<String> describeMissingWord(int column) {
        return types.describeMissingWord(column);
    }

    @Override
    public Optional<Boolean> isZoned(int column) {
        return profile.isZoned(column);
    }

    @Override
    public SeenOffsets offsets(int column) {
        return profile.offsets(column);
    }

    @Override
    public Optional<String> firstValue(Field field, Predicate<Object> wanted) {
        CellParser parser = types.parser(field.column(), Feature.Type.CATEGORY);
        Predicate<String> passes =
                cell -> Optional.ofNullable(parser.parse(cell)).filter(wanted).isPresent();
        for (CsvPart part : profile.someValues(field.column()).stream().anyMatch(passes) ? parts : List.<CsvPart>of()) {
            try (CsvPart.RowIterator rows = part.rows(skipped -> {})) {
                while (rows.hasNext()) {
                    CsvRow row = rows.next();
                    if (passes.test(row.cells()[field.column()])) {
                        return Optional.of(row.example(row.cells()[field.column()]));
                    }
                }
            }
        }
        return Optional.empty();
    }

    @Override
    public Map<String, String> reading(List<Field> fields) {
        Map<String, String> reading = new TreeMap<>(types.reading(fields.stream()
                .filter(Field::isPresent)
                .collect(
                        Collectors.toMap(Field::column, field -> field.feature().type(), (first, second) -> first))));
        reading.putAll(LayoutReading.of(profile.layout()));
        return reading;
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
