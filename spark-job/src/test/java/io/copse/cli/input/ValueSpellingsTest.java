package io.copse.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.progress.Progress;
import io.copse.kernels.data.Hashes;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.table.Feature;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A value is one value however it is spelled. */
class ValueSpellingsTest {
    @TempDir
    Path folder;

    private final StringWriter log = new StringWriter();

    private CsvTable table(String text, CsvOptions options) throws IOException {
        Path file = Files.writeString(folder.resolve("table.csv"), text);
        try (Progress progress = Progress.start(new PrintWriter(log, true), Progress.Style.QUIET)) {
            return CsvTable.read(new LocalLocation(file.toString()), options, new LocalEngine(1), progress);
        }
    }

    private static List<Object> values(CsvTable table, int column, Feature.Type type) throws IOException {
        CsvValues parser = table.values(List.of(new Field(column, Feature.of("c", type, Feature.Role.COVARIATE))));
        List<Object> values = new ArrayList<>();
        try (CsvPart.RowIterator rows = table.parts().get(0).rows(skipped -> {})) {
            rows.forEachRemaining(row -> values.add(parser.of(row)[0]));
        }
        return values;
    }

    private List<Object> column(String cells, CsvOptions options) throws IOException {
        CsvTable table = table("c\tname\n" + String.join("\tx\n", cells.split(";", -1)) + "\tx\n", options);
        return values(table, 0, table.infer(0));
    }

    private static CsvOptions options(Set<String> missing, Map<String, String> learned) {
        return new CsvOptions(null, null, null, null, null, missing, learned, Set.of());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "20211206T103000 | 2021-12-06T10:30",
                "20211206;20211207;20220101 | 2021-12-06T00:00",
                "202112;202201;202202 | 2021-12-01T00:00",
                "Dec-21 | 2021-12-01T00:00",
                "December 2021 | 2021-12-01T00:00",
                "2021M12 | 2021-12-01T00:00",
                "12/2021 | 2021-12-01T00:00",
                "2021 Dec | 2021-12-01T00:00",
                "2021Q4 | 2021-10-01T00:00",
                "Q4 2021 | 2021-10-01T00:00",
                "2021-Q4 | 2021-10-01T00:00",
                "4Q21 | 2021-10-01T00:00",
                "2021H2 | 2021-07-01T00:00",
                "2021-W05 | 2021-02-01T00:00"
            })
    void timesAreTimes(String cells, LocalDateTime first) throws IOException {
        assertThat(column(cells, CsvOptions.DETECT).get(0)).isEqualTo(first.toInstant(ZoneOffset.UTC));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "74 bhp;103.5 bhp | 74",
                "3kg;4 kg;5 kgs | 3",
                "53,614 km;7.5 km | 53614",
                "Rs. 2681;Rs. 12 | 2681",
                "26.8K;1.2M;950 | 26800",
                "300 K;280 K | 300",
                "1,5 m²;2 m² | 1.5",
                "15:30;9:05 | 15.5",
                "3:30:36 PM;1 AM | 15.51",
                "44:30;67:32 | 44.5",
                "45657;45658;45659 | 45657",
                "202413;202412;202411 | 202413"
            })
    void numbersAreNumbers(String cells, double first) throws IOException {
        assertThat((Double) column(cells, CsvOptions.DETECT).get(0)).isCloseTo(first, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2Story;1.5Fin;1Story", "1st;2nd;3rd", "Room 1;Room 2", "3 kg;4 lb;5 kg;6 lb"})
    void namesStayNames(String cells) throws IOException {
        assertThat(column(cells, CsvOptions.DETECT)).containsExactly((Object[]) cells.split(";", -1));
        assertThat(log.toString()).isEmpty();
    }

    @Test
    void aFewValuesInAnotherUnitAreMissingAndCounted() throws IOException {
        assertThat(column("17 km/kg;null kmpl;" + "20 kmpl;".repeat(30) + "21", CsvOptions.DETECT))
                .startsWith(null, null, 20.0)
                .endsWith(21.0);
        assertThat(log.toString()).contains("but for 2 values", "17 km/kg");
    }

    @Test
    void aMissingCodeMatchesByValueAndOneThatMatchesNothingIsNamed() throws IOException {
        assertThat(column("-999.0;\u2212999;-9.99e2;-99;Unknown", options(Set.of("-999", "unknown", "-1"), Map.of())))
                .containsExactly(null, null, null, -99.0, null);
        assertThat(log.toString()).contains("--na '-1' matches no cell").doesNotContain("-999'");
    }

    @Test
    void aCodeSpelledInTwoWaysIsOneCategory() throws IOException {
        assertThat(values(table("c\n3\n3.0\n1.10\n1.1\n", CsvOptions.DETECT), 0, Feature.Type.CATEGORY))
                .containsExactly("3", "3", "1.10", "1.1");
    }

    @Test
    void whatTrainingLearnedIsTheDefaultUnlessAFileShowsOtherwise() throws IOException {
        CsvTable training = table("a\tday\tw\n1.234,5\t31/01/2024\t3 kg\n", CsvOptions.DETECT);
        CsvOptions later = options(
                Set.of(),
                training.reading(IntStream.range(0, 3)
                        .mapToObj(column ->
                                new Field(column, Feature.of("c", training.infer(column), Feature.Role.COVARIATE)))
                        .toList()));
        CsvTable unclear = table("a\tday\n2.500\t02/11/2023\n", later);
        assertThat(values(unclear, 0, Feature.Type.NUMBER)).containsExactly(2500.0);
        assertThat(values(unclear, 1, Feature.Type.DATE)).containsExactly(Instant.parse("2023-11-02T00:00:00Z"));
        CsvTable other = table("a\tday\tw\n2.500\t02/11/2023\t5 lb\n0.25\t02/13/2023\t6 lb\n", later);
        assertThat(values(other, 0, Feature.Type.NUMBER)).startsWith(2.5);
        assertThat(values(other, 1, Feature.Type.DATE)).startsWith(Instant.parse("2023-02-11T00:00:00Z"));
        assertThatThrownBy(() -> values(other, 2, Feature.Type.NUMBER))
                .hasMessageContainingAll("'lb'", "'kg' in training");
        assertThat(values(table("day\n45657\n", later), 0, Feature.Type.DATE))
                .containsExactly(Instant.parse("2024-12-31T00:00:00Z"));
    }

    @Test
    void randomTablesInRandomConventionsAreReadBack() throws IOException {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(Hashes.combine(seed, 1));
            NumberFormat numbers =
                    NumberFormat.getInstance(Locale.forLanguageTag(pick(random, "en-US", "de-DE", "fr-FR", "de-CH")));
            numbers.setGroupingUsed(random.nextBoolean());
            DateTimeFormatter dates = DateTimeFormatter.ofPattern(
                    pick(
                            random,
                            "yyyy-MM-dd",
                            "dd/MM/yyyy",
                            "MM/dd/yyyy",
                            "d.M.yyyy",
                            "d-MMM-yy",
                            "MMM d, yyyy",
                            "yyyyMMdd"),
                    Locale.US);
            String unit = pick(random, "", "", " kg", "%", " km/h");
            String gap = pick(random, "", "NA", "NaN", "#N/A", "null");
            String lineEnd = pick(random, "\n", "\r\n");
            CsvFormat format = new CsvFormat(
                    List.of("amount", "day", "kind"),
                    pick(random, ",", ";", "\t", "|").charAt(0),
                    false);
            List<List<Object>> expected = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            StringBuilder text = new StringBuilder(pick(random, "", "\ufeff") + format.header(List.of()) + lineEnd);
            for (int row = 0; row < 30; row++) {
                Double amount = row % 7 == 3 ? null : (Double) (random.nextInt(-9_000_000, 9_000_000) / 100.0);
                LocalDate day = LocalDate.ofEpochDay(random.nextInt(22_000));
                String kind = pick(random, "a, b", "say \"x\"", "Köln", "semi;colon", "plain");
                expected.get(0).add(amount);
                expected.get(1).add(day.atStartOfDay().toInstant(ZoneOffset.UTC));
                expected.get(2).add(kind);
                text.append(format.join(
                                List.of(amount == null ? gap : numbers.format(amount) + unit, dates.format(day), kind)))
                        .append(lineEnd);
            }
            CsvTable table = table(text.toString(), CsvOptions.DETECT);
            for (int column = 0; column < 3; column++) {
                assertThat(values(table, column, table.infer(column)))
                        .as("%s", text)
                        .isEqualTo(expected.get(column));
            }
        }
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
