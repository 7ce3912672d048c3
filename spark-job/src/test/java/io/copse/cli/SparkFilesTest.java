package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.cli.input.Workbooks;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import io.copse.spark.TestSpark;
import io.copse.spark.runtime.HadoopLocation;
import io.copse.spark.runtime.LineRange;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files and folders that Spark's own readers would refuse, skip or reorder. */
class SparkFilesTest {
    private static final String COLUMNS = "required int64 x; required int64 X;";
    private static final String PREDICT = "predict --master local[2] --model @model --output - --input @";

    @TempDir
    static Path folder;

    @BeforeAll
    static void train() throws IOException {
        TestSpark.session();
        Files.write(
                folder.resolve("rows.csv"),
                IntStream.range(-1, 30)
                        .mapToObj(i -> i < 0 ? "x,X,y" : i % 7 + "," + i % 5 + "," + (i % 7 - 2 * (i % 5)))
                        .toList());
        run("train --input @rows.csv --label y --model @model --expert tree");
    }

    @Test
    void everyPartIsReadInOrderOrTheFolderIsRefused() throws IOException {
        write("parts/a:[1].parquet", COLUMNS, new long[] {2, 1});
        write("parts/b/c.parquet", "required int64 X; optional int64 x;", new long[] {0, 5}, new long[] {0, 4});
        write("parts/d.parquet", COLUMNS, new long[] {3, 0}, new long[] {1, 0}, new long[] {6, 0}, new long[] {0, 0});

        assertThat(run(PREDICT + "parts").column("x")).containsExactly(2, 5, 4, 3, 1, 6, 0);
        write("parts/e.parquet", "required int64 x; required int64 z;", new long[] {1, 1});
        Run.in(folder, PREDICT + "parts").wasRefusedWith("e.parquet", "lacks 'X'");
    }

    @Test
    void nanosecondsAreTimesAndATypeThatSparkLacksIsLeftOut() throws IOException {
        write(
                "times/k=a%3Ab/p.parquet",
                COLUMNS + "required int64 at (TIMESTAMP(NANOS,false)); required int64 clock (TIME(NANOS,false));",
                new long[] {1, 2, 1_705_104_000_123_456_789L, 5},
                new long[] {1, 2, -1, 5});
        Run run = run(PREDICT + "times");

        assertThat(run.out())
                .contains("x,X,at,k,", "1,2,2024-01-13 00:00:00.123456,a:b,", "1,2,1969-12-31 23:59:59.999999,");
        assertThat(run.err()).contains("'clock'", "left out");
        Run.in(folder, "train --input @times --label clock --model @none").wasRefusedWith("'clock'", "Write it as");
    }

    @Test
    void namesThatDifferInCaseAreTwoColumns() throws IOException {
        run(
                "predict --model @model --input @rows.csv --output @o:ut.parquet --prediction-col p --variance-col v --lower-col l --upper-col u");
        double[] expected =
                run("predict --model @model --input @rows.csv --output -").column("prediction");

        assertThat(run(PREDICT + "o:ut.parquet").column("prediction")).containsExactly(expected);
        Files.writeString(folder.resolve("half.csv"), "x,y\n1,2\n");
        Run.in(folder, "predict --model @model --input @half.csv --output -").wasRefusedWith("no column 'X'");
    }

    @Test
    void theStageTellsNamesApartThatDifferInCase() {
        Dataset<Row> rows = TestSpark.waves(40, 1).select("x", "z", "label").toDF("x", "X", "label");
        GaussianProcessRegressionModel model = new GaussianProcessRegressor()
                .setExpert("tree")
                .setInputCols(new String[] {"x", "X"})
                .fit(rows);

        assertThat(model.transform(rows).collectAsList()).hasSize(40);
    }

    @Test
    void aWorkbookAndALargeFileWithAColonReadAsWithoutSpark() throws IOException {
        Files.write(
                folder.resolve("book.xlsx"),
                Workbooks.of(false, "", Workbooks.row(1, "x", "X") + Workbooks.row(2, "1", "2")));
        String row = "1,2," + "n".repeat(5000);
        Files.writeString(
                folder.resolve("10:30.csv"), "x,X,note\r\n" + (row + "\r\n").repeat(250) + "3,4,\"a\r\n\\\"b\"\r\n");

        for (String input : List.of("book.xlsx --sheet S2", "10:30.csv")) {
            assertThat(run(PREDICT + input).out())
                    .isEqualTo(run("predict --model @model --output - --input @" + input)
                            .out());
        }
    }

    @Test
    void eachLineBelongsToOneRange() throws IOException {
        String text = "a\r\n\r\nbc\rd\n\n\refgh\r\ni";
        HadoopLocation file = HadoopLocation.of(
                Files.writeString(folder.resolve("lines"), text).toString(), TestSpark.session());
        for (int step = 1; step < text.length(); step++) {
            StringBuilder joined = new StringBuilder();
            long lines = 0;
            for (int start = 0; start < text.length(); start += step) {
                try (LineRange range = new LineRange(file, start, Math.min(text.length(), start + step))) {
                    String part = new String(range.readAllBytes(), StandardCharsets.UTF_8);
                    joined.append(part);
                    lines += part.lines().count();
                }
            }
            assertThat(joined).hasToString(text);
            assertThat(lines).isEqualTo(text.lines().count());
        }
    }

    private static void write(String path, String columns, long[]... rows) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType("message m {" + columns + "}");
        Path draft = folder.resolve("draft");
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(draft.toUri()))
                .withType(schema)
                .build()) {
            for (long[] row : rows) {
                Group group = new SimpleGroup(schema);
                IntStream.range(0, row.length).forEach(column -> group.add(column, row[column]));
                writer.write(group);
            }
        }
        Files.createDirectories(folder.resolve(path).getParent());
        Files.move(draft, folder.resolve(path));
    }

    private static Run run(String arguments) {
        return Run.in(folder, arguments).succeeded();
    }
}
