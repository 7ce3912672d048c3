package io.copse.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.CsvOptions.DateOrder;
import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.table.Feature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each way of saving a table gives the values of the clean one, or a message that names the flag to pass. */
class CsvTableTest {
    private static final String CLEAN = """
            Größe m.,town,sold
            1234.5,Köln,2024-01-13
            ,Bonn,2024-02-01
            -7,Köln,2024-03-02
            """;

    private static final List<List<Object>> VALUES = List.of(
            Arrays.asList(1234.5, "Köln", Instant.parse("2024-01-13T00:00:00Z")),
            Arrays.asList(null, "Bonn", Instant.parse("2024-02-01T00:00:00Z")),
            Arrays.asList(-7.0, "Köln", Instant.parse("2024-03-02T00:00:00Z")));

    @TempDir
    Path folder;

    private final StringWriter messages = new StringWriter();

    static Stream<Named<byte[]>> forms() throws IOException {
        String semicolons = CLEAN.replace(',', ';');
        return Stream.of(
                form("clean", CLEAN),
                form("byte-order mark", "\ufeff" + CLEAN),
                named("UTF-16", CLEAN.getBytes(UTF_16)),
                named("UTF-16 without a mark", CLEAN.getBytes(UTF_16LE)),
                named("gzip", zipped(CLEAN)),
                form("semicolons", semicolons),
                form("Excel's hint", "sep=;\n" + semicolons),
                form("tabs", CLEAN.replace(',', '\t')),
                form("decimal commas", semicolons.replace("1234.5", "1234,5")),
                form("thousands with commas", CLEAN.replace("1234.5", "\"1,234.5\"")),
                form("thousands with points", semicolons.replace("1234.5", "1.234,5")),
                form("thousands with spaces", semicolons.replace("1234.5", "1\u202f234,5")),
                form("accounting", CLEAN.replace("1234.5", "$1234.50").replace("-7", "($7)")),
                form("CRLF", CLEAN.replace("\n", "\r\n")),
                form("CR", CLEAN.replace('\n', '\r')),
                form("no last line end", CLEAN.strip()),
                form("blank rows", CLEAN.replace("\n", "\n\n,,\n")),
                form("a title", "Sales, by town\n\n" + CLEAN),
                form("a title padded with commas", "Sales,,\n" + CLEAN),
                form("a row of totals", CLEAN + "Total,,\n"),
                form("trailing delimiters", CLEAN.replace("\n", ",\n")),
                form("spaces", CLEAN.replace(",", " , ")),
                form("NA", CLEAN.replace(",Bonn", "NA,Bonn")),
                form("null", CLEAN.replace(",Bonn", "null,Bonn")),
                form("a dash", CLEAN.replace(",Bonn", "-,Bonn")),
                form("decomposed accents", CLEAN.replace("ö", "o\u0308")),
                form("another letter case", CLEAN.replace("town", "TOWN")),
                form("day first", dates("$3/$2/$1")),
                form("month first", dates("$2/$3/$1")),
                form("dotted dates", dates("$3.$2.$1")),
                form("an offset", dates("$1-$2-$3T01:00:00+01:00")),
                form(
                        "a month's name",
                        CLEAN.replace("2024-01-13", "13-Jan-24").replace("2024-02-01", "\"Feb 1, 2024\"")));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void aFormGivesTheCleanValues(byte[] content) throws IOException {
        CsvTable table = read(content, CsvOptions.DETECT);

        assertThat(values(table)).isEqualTo(VALUES);
        assertThat(Stream.of("größe M.", "town", "sold").map(name -> table.require(name, "is wanted")))
                .containsExactly(0, 1, 2);
    }

    @Test
    void quotedValuesKeepTheirLineBreaksAndQuotes() throws IOException {
        assertThat(values(read("a,b\n\"one\n\"\"two\"\"\",1\n5\" pipe,2\n")))
                .containsExactly(List.of("one\n\"two\"", 1.0), List.of("5\" pipe", 2.0));
    }

    @Test
    void whatIsLeftOutIsCounted() throws IOException {
        read("Sales\n" + CLEAN + "\n\nTotal,,\n");

        assertThat(messages.toString()).contains("1 line above the header, 2 blank rows, 1 totals row");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a;b/1,234;1/5,678;2                  | --decimal point or --decimal comma
            a;b/1.5;1/2,5;2                      | mixes two spellings
            a,b/01-02-2024,1/03-04-2024,2        | --date-order dmy
            a,b/1,1/2,2/oops,3/4,4               | 'oops' (line 4)
            a,b/$1,1/€2,2                        | mixes amounts
            1,2/3,4                              | --header-line 0
            a,b/1,2/3,4/5                        | line 4: 1 value
            a,b/1,2/3,4/5,6,7                    | line 4: 3 values
            a,b/1,2/"3,4/5,6                     | line 3: a quote is opened and never closed
            """)
    void aDoubtfulFileIsRefusedWithTheRemedy(String lines, String message) {
        assertThatThrownBy(() -> values(read(lines.replace('/', '\n'))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aCommonWordAmongAFewNumbersIsOneOfTheirSteps() throws IOException {
        assertThat(values(read("grade,y\n" + "K,0\n1,1\n2,2\n3,3\n".repeat(25))))
                .startsWith(List.of("K", 0.0), List.of("1", 1.0));
        assertThat(messages.toString()).contains("is read as text, because of 25 values like 'K'");
    }

    @Test
    void aWordThatIsRareOrAmongManyNumbersIsStillAStray() {
        String rare = "K,0\n".repeat(25) + "1,1\n2,2\n3,3\n".repeat(1000);
        String amongMany = IntStream.range(0, 25)
                .mapToObj(i -> "K,0\n" + i + ",1\n" + (25 + i) + ",2\n")
                .collect(Collectors.joining());
        for (String rows : List.of(rare, amongMany)) {
            assertThatThrownBy(() -> values(read("grade,y\n" + rows)))
                    .hasMessageContainingAll("cannot be read as a number", "'K'");
        }
    }

    @Test
    void flagsSettleEveryDoubt() throws IOException {
        byte[] content = "1,234;01/02/2024;Köln;k.A.\n5,678;03/04/2024;Bonn;2\n".getBytes(ISO_8859_1);
        CsvOptions options = new CsvOptions(
                "windows-1252", ';', 0, DecimalMark.COMMA, DateOrder.MDY, Set.of("k.A."), Map.of(), Set.of());

        assertThatThrownBy(() -> read(content, CsvOptions.DETECT)).hasMessageContaining("--encoding windows-1252");
        assertThat(values(read(content, options)).get(0))
                .containsExactly(1.234, Instant.parse("2024-01-02T00:00:00Z"), "Köln", null);
    }

    @Test
    void aCutGzipFileIsRefused() throws IOException {
        byte[] whole = zipped(CLEAN);

        assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 12), CsvOptions.DETECT))
                .hasMessageContaining("incomplete gzip");
    }

    @Test
    void aFolderIsItsFilesInOrder() throws IOException {
        Files.writeString(folder.resolve("part-1.csv"), "a,b\n3,4\n");
        Files.writeString(folder.resolve("part-0.csv"), "a,b\n1,2\n");
        Files.writeString(folder.resolve("_SUCCESS"), "done");

        assertThat(values(read(folder, CsvOptions.DETECT))).containsExactly(List.of(1.0, 2.0), List.of(3.0, 4.0));
        Files.writeString(folder.resolve("part-2.csv"), "b,a\n5,6\n");
        assertThatThrownBy(() -> read(folder, CsvOptions.DETECT)).hasMessageContaining("has other columns");
    }

    @Test
    void identifiersAreDistinctTextsOrNumbersThatAreNamedSo() throws IOException {
        CsvTable table = read(",orderId,customer,year,shop_id,grid,town\n"
                + IntStream.range(0, 40)
                        .mapToObj(i ->
                                i + "," + 7 * i + ",c" + i + "," + (1980 + i) + "," + i % 4 + "," + i + ",t" + i % 9)
                        .collect(Collectors.joining("\n")));

        assertThat(Identifiers.among(List.of(0, 1, 2, 3, 4, 5, 6), table, true)).containsExactly(0, 1, 2);
    }

    private static List<List<Object>> values(CsvTable table) {
        CsvValues parser = table.values(IntStream.range(0, table.names().size())
                .mapToObj(column -> new Field(column, Feature.of("", table.infer(column), Feature.Role.COVARIATE)))
                .toList());
        List<List<Object>> values = new ArrayList<>();
        for (CsvPart part : table.parts()) {
            try (CsvPart.RowIterator rows = part.rows(skipped -> {})) {
                rows.forEachRemaining(row -> values.add(Arrays.asList(parser.of(row))));
            }
        }
        return values;
    }

    private CsvTable read(String text) throws IOException {
        return read(text.getBytes(UTF_8), CsvOptions.DETECT);
    }

    private CsvTable read(byte[] content, CsvOptions options) throws IOException {
        return read(Files.write(folder.resolve("table.csv"), content), options);
    }

    private CsvTable read(Path path, CsvOptions options) throws IOException {
        try (Progress progress = Progress.start(new PrintWriter(messages), Progress.Style.QUIET)) {
            return CsvTable.read(new LocalLocation(path.toString()), options, new LocalEngine(1), progress);
        }
    }

    private static String dates(String spelling) {
        return CLEAN.replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", spelling);
    }

    private static Named<byte[]> form(String name, String text) {
        return named(name, text.getBytes(UTF_8));
    }

    private static byte[] zipped(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
