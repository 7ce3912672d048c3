package io.copse.cli.input.csv;

import io.copse.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** A sheet of an .xlsx workbook as lines of CSV, one for each row, so that a line's number is its row's. */
final class SheetLines implements Lines {
    private static final CsvFormat FORMAT = CsvFormat.standard(List.of());
    private static final int MOST_ROWS = 1 << 20;

    private final String file;
    private final ReadableWorkbook workbook;
    private final Sheet sheet;
    private final Iterator<Row> rows;
    private final SheetCells cells;
    private final MergedCells merged;

    /** By column, how many more of the first rows' numbers are shown as percentages than are not. */
    private final Map<Integer, Integer> percentLead = new HashMap<>();

    private final long mostCells;
    private long cellsSpanned;
    private @Nullable String ahead;
    private int aheadNumber;
    private int linesRead;
    private int judgedRows;

    SheetLines(byte[] content, String file, CsvOptions options) {
        this.file = file;
        try {
            WorkbookArchive archive = new WorkbookArchive(content, file);
            WorkbookFacts facts = new WorkbookFacts(archive);
            mostCells = archive.limit();
            workbook = open(archive.readable());
            sheet = choose(workbook.getSheets().toList(), facts, options);
            rows = sheet.openStream().iterator();
            merged = new MergedCells(facts.mergedRanges(sheet));
            cells = new SheetCells(
                    workbook.isDate1904(),
                    options.decimal() == CsvOptions.DecimalMark.COMMA,
                    facts.formats(),
                    facts.unsavedResults());
        } catch (IOException | RuntimeException failure) {
            throw refusal(failure);
        }
    }

    @Override
    public Set<Integer> percentColumns() {
        return percentLead.keySet().stream()
                .filter(column -> percentLead.getOrDefault(column, 0) > 0)
                .collect(Collectors.toSet());
    }

    String sheetName() {
        return sheet.getName();
    }

    @Override
    public @Nullable String next() {
        try {
            while (ahead == null && rows.hasNext()) {
                Row row = rows.next();
                ahead = line(row);
                aheadNumber = Math.min(row.getRowNum(), MOST_ROWS);
            }
        } catch (RuntimeException failure) {
            throw refusal(failure);
        }
        linesRead++;
        if (ahead != null && linesRead < aheadNumber) {
            return "";
        }
        String line = ahead;
        ahead = null;
        return line;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    /** Null for a row without values, of which formatting can leave a million below the table. */
    private @Nullable String line(Row row) {
        cellsSpanned += row.getCellCount();
        if (cellsSpanned > mostCells) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "%s has a sheet whose rows span more than %,d cells, the limit for a workbook of its size. Delete the columns to the right of the table, or save it as CSV.",
                    file,
                    mostCells));
        }
        List<String> texts = row.stream().map(cells::text).collect(Collectors.toCollection(ArrayList::new));
        if (texts.stream().allMatch(String::isEmpty)) {
            return null;
        }
        merged.fill(row.getRowNum() - 1, texts);
        if (judgedRows++ < FirstLines.MOST_LINES) {
            row.stream()
                    .filter(cell -> cell != null && cell.getValue() instanceof BigDecimal)
                    .forEach(cell ->
                            percentLead.merge(cell.getColumnIndex(), cells.isPercentage(cell) ? 1 : -1, Integer::sum));
        }
        int width = texts.size();
        while (width > 0 && texts.get(width - 1).isEmpty()) {
            width--;
        }
        return width == 0 ? null : FORMAT.join(texts.subList(0, width));
    }

    private static ReadableWorkbook open(byte[] content) throws IOException {
        try {
            return new ReadableWorkbook(new ByteArrayInputStream(content), new ReadingOptions(true, false));
        } catch (ExcelReaderException failure) {
            // The reader insists on styles, which a workbook need not have. It calls the part that is absent null.
            if (!"null not found".equals(failure.getMessage())) {
                throw failure;
            }
            return new ReadableWorkbook(new ByteArrayInputStream(content));
        }
    }

    private Sheet choose(List<Sheet> sheets, WorkbookFacts facts, CsvOptions options) {
        String stated = options.sheet();
        if (stated == null) {
            return named(sheets, options.learned().get(LayoutReading.SHEET))
                    .or(() -> sheets.stream()
                            .filter(SheetLines::isVisible)
                            .filter(facts::hasCells)
                            .findFirst())
                    .or(() -> sheets.stream().filter(facts::hasCells).findFirst())
                    .orElseGet(() -> sheets.get(0));
        }
        return named(sheets, stated)
                .or(() -> sheets.stream()
                        .filter(each -> stated.equals(String.valueOf(each.getIndex() + 1)))
                        .findFirst())
                .orElseThrow(() -> new InvalidInputException(file + " has no sheet '" + CsvRow.excerpt(stated)
                        + "'. Pass --sheet with one of: "
                        + sheets.stream()
                                .map(each -> CsvRow.excerpt(each.getName()))
                                .collect(Collectors.joining(", ")) + "."));
    }

    private static Optional<Sheet> named(List<Sheet> sheets, @Nullable String name) {
        return sheets.stream()
                .filter(each -> each.getName().equalsIgnoreCase(name))
                .findFirst();
    }

    private static boolean isVisible(Sheet sheet) {
        return sheet.getVisibility() == SheetVisibility.VISIBLE;
    }

    private InvalidInputException refusal(Exception failure) {
        return failure instanceof InvalidInputException refusal
                ? refusal
                : new InvalidInputException(
                        file
                                + " is a zip archive, or a workbook that is damaged or not .xlsx; save the table as CSV or as an Excel workbook.",
                        failure);
    }
}
