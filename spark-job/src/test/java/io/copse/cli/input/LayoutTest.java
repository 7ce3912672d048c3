package io.copse.cli.input;

import static io.copse.cli.input.Workbooks.row;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.CsvRow;
import io.copse.cli.input.csv.TextSource;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.table.Feature;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a table stands in its files, and how they cut and quote it. */
class LayoutTest {
    @TempDir
    Path folder;

    @Test
    void foldersOfKeysAndValuesAreColumns() throws IOException {
        write("t/_k=a%2Cb%C3%A9+5%/year=2020/p.csv", "x\n1\n");
        write("t/_k=__HIVE_DEFAULT_PARTITION__/year=2021/more/p.csv", "x\n2\n");
        CsvTable table = read(folder.resolve("t"), CsvOptions.DETECT);

        assertThat(table.names()).containsExactly("x", "_k", "year");
        assertThat(texts(table)).containsExactly("2,,2021", "1,\"a,bé+5%\",2020");
        write("t/p.csv", "x\n3\n");
        assertThatThrownBy(() -> read(folder.resolve("t"), CsvOptions.DETECT)).hasMessageContaining("[_k, year]");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 300})
    void backslashesBeforeQuotesAreFoundAnywhere(int rowsAbove) throws IOException {
        Map<String, String> values = Map.of(
                "\"say \\\"hi\\\"\"",
                "say \"hi\"",
                "\"5\\\"\"",
                "5\"",
                "\"a\\\",b\\\\\"",
                "a\",b\\",
                "\"C:\\\"",
                "C:\\");
        for (Map.Entry<String, String> value : values.entrySet()) {
            CsvRow last = rows(read("a,b\n" + "t,1\n".repeat(rowsAbove) + value.getKey() + ",2\n", CsvOptions.DETECT))
                    .get(rowsAbove);

            assertThat(last.cells()).containsExactly(value.getValue(), "2");
            assertThat(last.text()).isEqualTo("\"" + value.getValue().replace("\"", "\"\"") + "\",2");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a b c\n1,5 \"x y\" 3\n",
                "  a      b  c\n1,5  \"x y\"  3 \n",
                "All of a\t and b\n\na\t\tb  c\n# a note\n1,5 \t\"x y\" 3\n"
            })
    void blanksSeparateColumns(String text) throws IOException {
        assertThat(texts(read(text, options(Map.of(), "c")))).containsExactly("\"1,5\",\"x y\",3");
    }

    @Test
    void blanksWithinValuesSeparateNothing() throws IOException {
        assertThat(read("sale day\n2024-01-01 10:00\n", options(Map.of(), "sale day"))
                        .names())
                .containsExactly("sale day");
        assertThat(read("Sales of c\na, b, c\n1, 2, 3\n", options(Map.of(), "c"))
                        .names())
                .containsExactly("a", "b", "c");
        CsvOptions spaces = new CsvOptions(null, ' ', null, null, null, Set.of(), Map.of(), Set.of());
        assertThat(rows(read("a b c\n1  3\n4 5 6\n", spaces)).get(0).cells()).containsExactly("1", "", "3");
        assertThat(texts(read(" a  b\n 1  2\n", spaces))).containsExactly("1,2");
    }

    @Test
    void aHeaderOfYearsIsFoundByTheLabel() throws IOException {
        String text = "Source,Bank,\n\nUpdated,2021,\n\nPlace,Code,2020,2021,\nA,a,2021,2,\nB,b,3,,\n";

        assertThat(read(text, options(Map.of(), "2021")).names()).containsExactly("Place", "Code", "2020", "2021");
        assertThatThrownBy(() -> read("1,2\n3,4\n5,6\n", options(Map.of(), "4")))
                .hasMessageContaining("--header-line");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\r", "\n"})
    void aQuotedLineEndIsKept(String end) throws IOException {
        CsvRow row = rows(read("\"a" + end + "b\",c\r\n\"x" + end + end + "y\",1\r\n", CsvOptions.DETECT))
                .get(0);

        assertThat(row.cells()).containsExactly("x" + end + end + "y", "1");
        assertThat(row.text()).isEqualTo("\"x" + end + end + "y\",1");
    }

    @Test
    void anEndlessLineIsRefused() {
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return 'x';
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                Arrays.fill(into, offset, offset + length, (byte) 'x');
                return length;
            }
        };

        assertThatThrownBy(() -> new TextSource(endless, "file", CsvOptions.DETECT).next())
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("a line of more than 16,777,216");
    }

    @Test
    void theLayoutOfTrainingIsTheDefaultUnlessAFileShowsAnother() throws IOException {
        CsvOptions given = new CsvOptions("windows-1252", ':', 0, null, null, Set.of(), Map.of(), Set.of());
        Map<String, String> learned =
                read("\"K\\\"ö\":1\n".getBytes(ISO_8859_1), given).reading(List.of());
        CsvOptions later = options(learned, "column_1", "column_2");

        assertThat(texts(read("\"ö\\\\\":1\nb:2\n".getBytes(ISO_8859_1), later)))
                .containsExactly("\"ö\\\":1", "b:2");
        assertThat(texts(read("column_1,column_2\n\"ö\"\"\",1\n", later))).containsExactly("\"ö\"\"\",1");
        assertThat(read("town,size\nBonn,1\n", later).names()).containsExactly("town", "size");
        assertThat(read("a:?\nb:2\nc:3\n", later).rows()).isEqualTo(3);
        assertThat(rows(read("x\n1,5\n", options(Map.of("delimiter", ";"), "x")))
                        .get(0)
                        .cells())
                .containsExactly("1,5");
    }

    @Test
    void aWorkbookGivesItsNumbersAndDates() throws IOException {
        String sales = row(1, "Sales")
                + row(3, "x", "day", "at", "note")
                + row(4, "1.1000000000000001", "45304@1", "45304.75@2", "a,\n\"b\"")
                + row(5, "1.234@3", "45305@1", "45305@2")
                + row(9, "");
        byte[] book = Workbooks.of(false, row(1, "other") + row(2, "1"), sales);
        CsvTable table = read(book, sheet("2"));

        assertThat(texts(table))
                .containsExactly(
                        "1.1,2024-01-13,2024-01-13 18:00:00,\"a,\n\"\"b\"\"\"",
                        "1.234,2024-01-14,2024-01-14 00:00:00,");
        assertThat(table.values(List.of(new Field(0, Feature.number("x"))))
                        .of(rows(table).get(1)))
                .containsExactly(1.234);
        assertThat(read(book, CsvOptions.DETECT).names()).containsExactly("other");
        assertThat(read(book, options(table.reading(List.of()))).names()).isEqualTo(table.names());
        assertThat(texts(read(Workbooks.of(true, row(1, "day") + row(2, "1@1")), sheet("s1"))))
                .containsExactly("1904-01-02");
        assertThatThrownBy(() -> read(book, sheet("S3"))).hasMessageContaining("--sheet with one of: S1, S2");
        assertThatThrownBy(() -> read(Arrays.copyOf(book, 300), CsvOptions.DETECT))
                .hasMessageContaining("damaged");
    }

    @Test
    void aMergedCellGivesItsValueToEachOfItsRows() throws IOException {
        String sheet = row(1, "Title") + row(2, "region", "x", "note") + row(3, "north", "1", "a") + row(4, "", "2")
                + row(5, "south", "3") + row(6, "", "4")
                + "<mergeCells><mergeCell ref='A5:A6'/><mergeCell ref='A1:C1'/><mergeCell ref='A3:A4'/><mergeCell ref='C3:C4'/></mergeCells>";

        assertThat(texts(read(Workbooks.of(false, "chart", sheet), CsvOptions.DETECT)))
                .containsExactly("north,1,a", "north,2,a", "south,3,", "south,4,");
    }

    @Test
    void datesMayBeStoredAsText() throws IOException {
        String dates =
                "<row r='2'><c s='1' t='d'><v>2024-01-13T00:00:00</v></c><c s='2' t='d'><v>2024-01-13T18:00:00</v></c></row>";
        CsvTable table = read(Workbooks.of(false, row(1, "day", "at") + dates), CsvOptions.DETECT);

        assertThat(texts(table)).containsExactly("2024-01-13,2024-01-13T18:00:00");
        assertThat(List.of(table.infer(0), table.infer(1))).containsExactly(Feature.Type.DATE, Feature.Type.TIMESTAMP);
    }

    @Test
    void aFormulaIsZeroOnlyInAWorkbookThatWasCalculated() throws IOException {
        for (String other : List.of("0", "", "7")) {
            String formulas = "<row r='2'><c><f>1-1</f><v>0</v></c><c><f>3+4</f><v>" + other + "</v></c></row>";
            CsvTable table = read(Workbooks.of(false, row(1, "a", "b") + formulas), CsvOptions.DETECT);

            assertThat(table.values(List.of(new Field(0, Feature.number("a"))))
                            .of(rows(table).get(0))[0])
                    .isEqualTo(other.equals("7") ? (Object) 0.0 : null);
        }
    }

    /** If each of these rows were filled in, they would span far more cells than a sheet may. */
    @Test
    void emptyCellsFarToTheRightAreIgnored() throws IOException {
        String far = "<row r='2'><c><v>1</v></c><c r='AA2'/><c><v>7</v></c><c r='XFD2'/></row>";
        CsvTable table = read(
                Workbooks.of(false, row(1, "x") + farCells(100_000, 21, "<c r='XFD%d' s='1'/>")), CsvOptions.DETECT);

        assertThat(table.names()).containsExactly("x");
        assertThat(texts(table)).hasSize(20).startsWith("2").endsWith("21");
        byte[] relative = Workbooks.of(
                false,
                row(1, IntStream.range(0, 28).mapToObj(at -> "c" + at).toArray(String[]::new))
                        + far
                        + farCells(5000, 0, "<c s='1' r='XFD%d'></c>").replaceFirst("<row.*?</row>", ""));
        assertThat(texts(read(relative, CsvOptions.DETECT))).containsExactly("1" + ",".repeat(27) + "7");
    }

    @Test
    void aWorkbookMayNotGrowFarBeyondItsSize() throws IOException {
        byte[] padded = Workbooks.of(false, row(1, "x") + row(2, "1") + " ".repeat(65 << 20));
        assertThatThrownBy(() -> read(padded, CsvOptions.DETECT))
                .hasMessageContainingAll("unzips to more than 64 MB", "CSV");
        byte[] spanning =
                Workbooks.of(false, row(1, "x") + farCells(5000, 21, "<c r='XFD%d' t='inlineStr'><is><t/></is></c>"));
        assertThatThrownBy(() -> read(spanning, CsvOptions.DETECT))
                .hasMessageContainingAll("span more than", "Delete the columns");
    }

    /** Rows below the header, each of which ends in such a cell. The first ones start with their number. */
    private static String farCells(int rows, int lastFilled, String cell) {
        return IntStream.rangeClosed(2, rows + 1)
                .mapToObj(number ->
                        "<row r='" + number + "'>" + (number <= lastFilled ? "<c><v>" + number + "</v></c>" : "")
                                + cell.replace("%d", String.valueOf(number)) + "</row>")
                .collect(Collectors.joining());
    }

    @Test
    void anyBytesAreReadOrRefused() throws IOException {
        String[] pieces = {
            "a",
            "b",
            "1",
            "2.5",
            ",",
            ",",
            ";",
            "\t",
            " ",
            "\"",
            "\"",
            "\\",
            "\n",
            "\n",
            "\r",
            "#",
            "Total",
            "sep=",
            "\0",
            "\u00ff",
            "\u001f\u008b",
            "PK\u0003\u0004",
            "2024-01-13",
            "a,b\n1,2\n"
        };
        List<CsvOptions> options = List.of(
                CsvOptions.DETECT,
                options(Map.of(), "a"),
                options(Map.of(
                        "headerLine", "0", "delimiter", "blanks", "quoteEscape", "backslash", "encoding", "latin1")),
                new CsvOptions("latin1", ' ', 2, null, null, Set.of(), Map.of(), Set.of()));
        byte[] book = Workbooks.of(false, row(1, "a") + row(2, "1@1"));
        Random random = new Random(1);
        int tables = 0;
        for (int trial = 0; trial < 1500; trial++) {
            byte[] content = random.ints(random.nextInt(20), 0, pieces.length)
                    .mapToObj(at -> pieces[at])
                    .collect(Collectors.joining())
                    .getBytes(ISO_8859_1);
            if (trial % 10 == 0) {
                content = book.clone();
                content[random.nextInt(content.length)] = (byte) random.nextInt();
            }
            try {
                CsvTable table = read(content, options.get(random.nextInt(options.size())));
                assertThat(rows(table))
                        .hasSize((int) table.rows())
                        .allMatch(row -> row.cells().length == table.names().size());
                tables++;
            } catch (InvalidInputException refusal) {
                assertThat(refusal).hasMessageContaining("table.csv");
            }
        }
        assertThat(tables).isGreaterThan(100);
    }

    private static CsvOptions options(Map<String, String> learned, String... expectedNames) {
        return new CsvOptions(null, null, null, null, null, Set.of(), learned, Set.of(expectedNames));
    }

    private static CsvOptions sheet(String name) {
        return new CsvOptions(null, null, null, null, null, Set.of(), Map.of(), Set.of(), name);
    }

    private static List<String> texts(CsvTable table) {
        return rows(table).stream().map(CsvRow::text).toList();
    }

    private static List<CsvRow> rows(CsvTable table) {
        List<CsvRow> all = new ArrayList<>();
        for (CsvPart part : table.parts()) {
            try (CsvPart.RowIterator rows = part.rows(skipped -> {})) {
                rows.forEachRemaining(all::add);
            }
        }
        return all;
    }

    private void write(String path, String text) throws IOException {
        Files.createDirectories(folder.resolve(path).getParent());
        Files.writeString(folder.resolve(path), text);
    }

    private CsvTable read(String text, CsvOptions options) throws IOException {
        return read(text.getBytes(UTF_8), options);
    }

    private CsvTable read(byte[] content, CsvOptions options) throws IOException {
        return read(Files.write(folder.resolve("table.csv"), content), options);
    }

    private static CsvTable read(Path path, CsvOptions options) throws IOException {
        try (Progress progress = Progress.start(new PrintWriter(new StringWriter()), Progress.Style.QUIET)) {
            return CsvTable.read(new LocalLocation(path.toString()), options, new LocalEngine(1), progress);
        }
    }
}
