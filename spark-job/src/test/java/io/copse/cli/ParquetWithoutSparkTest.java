package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.cli.input.InputFile;
import io.copse.cli.input.ParquetTable;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark is the oracle for what is read without it. */
class ParquetWithoutSparkTest {
    private static final String ON_SPARK = " --master local[2]";

    private static final MessageType EVERY_TYPE = MessageTypeParser.parseMessageType("""
            message m {
              optional double x; optional float single; optional boolean flag; optional binary kind (STRING); required int64 id;
              optional int32 tiny (INTEGER(8,true)); optional int32 unsigned (INTEGER(32,false)); optional int64 huge (INTEGER(64,false));
              optional int32 cents (DECIMAL(9,2)); optional fixed_len_byte_array(2) mills (DECIMAL(4,3)); optional int32 day (DATE);
              optional int64 millis (TIMESTAMP(MILLIS,true)); optional int64 nanos (TIMESTAMP(NANOS,false)); optional int96 julian;
              required double y;
            }""");

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeParts() throws IOException {
        TestSpark.session();
        write("rows/a.parquet", EVERY_TYPE, CompressionCodecName.SNAPPY, 40, ParquetWithoutSparkTest::fill);
        write("rows/b.parquet", EVERY_TYPE, CompressionCodecName.ZSTD, 20, (row, at) -> fill(row, at + 40));
    }

    @Test
    void everyPlainTypeGivesSparksModelAndSparksOutput() throws IOException {
        assertThat(read("rows", Long.MAX_VALUE)).isPresent();
        String train = "train --input @rows --label y --expert tree --quiet --model @";
        Run trained = Run.in(folder, train + "model").succeeded();
        assertThat(trained).isEqualTo(Run.in(folder, train + "other" + ON_SPARK));

        String predict = "predict --input @rows --output - --quiet --model @";
        Run predicted = Run.in(folder, predict + "model").succeeded();
        assertThat(predicted).isEqualTo(Run.in(folder, predict + "other" + ON_SPARK));
        assertThat(predicted.out()).contains("18446744073709551615", "1969-12-31 23:59:59.999999", "\"b,\"\"é\"");

        Run.in(folder, "evaluate --input @rows --model @model --weight kind")
                .wasRefusedWith("'kind'", "has type string", "Cast it first");
        assertThat(Run.in(folder, "evaluate --input @rows --model @model --json")
                        .succeeded()
                        .out())
                .contains("\"rows\":60");
    }

    @Test
    void whatIsLargeOddOrDamagedIsLeftToSpark() throws IOException {
        assertThat(read("rows", 1000)).isEmpty();

        write("nested", schema("repeated int32 x;"), CompressionCodecName.GZIP, 1, (row, at) -> row.add(0, 1));
        write(
                "ancient",
                schema("required int32 x (DATE);"),
                CompressionCodecName.GZIP,
                1,
                (row, at) -> row.add(0, -200_000));
        for (String path : List.of("keyed/k=1/a", "unlike/a")) {
            write(path, schema("required int32 x;"), CompressionCodecName.GZIP, 1, (row, at) -> row.add(0, 1));
        }
        assertThat(read("unlike", Long.MAX_VALUE)).isPresent();
        write("unlike/b", schema("required int32 z;"), CompressionCodecName.GZIP, 1, (row, at) -> row.add(0, 1));
        byte[] bytes = Files.readAllBytes(folder.resolve("rows/a.parquet"));
        Files.write(folder.resolve("cut"), Arrays.copyOf(bytes, bytes.length / 2));
        bytes[100] ^= 1;
        Files.write(folder.resolve("flipped"), bytes);

        for (String input : List.of("nested", "ancient", "keyed", "unlike", "cut", "flipped")) {
            assertThat(read(input, Long.MAX_VALUE)).as(input).isEmpty();
        }
        Run.in(folder, "train --input @cut --label y --model @none").wasRefusedWith("check that it is complete");
    }

    @Test
    void theTypesThatSparkNotedInAFileCount() throws IOException {
        for (String type : List.of("integer", "interval year")) {
            String noted = "{\"type\":\"struct\",\"fields\":[{\"name\":\"x\",\"type\":\"" + type + "\"}]}";
            writer(type, schema("required int32 x;"))
                    .withExtraMetaData(Map.of("org.apache.spark.sql.parquet.row.metadata", noted))
                    .build()
                    .close();
        }
        assertThat(read("integer", Long.MAX_VALUE)).isPresent();
        assertThat(read("interval year", Long.MAX_VALUE)).isEmpty();
    }

    private static void fill(Group row, int at) {
        row.append("id", (long) at).append("y", Math.sin(at / 9.0) + at % 2);
        if (at % 11 != 10) {
            row.append("x", at == 3 ? Double.NaN : at / 9e7)
                    .append("single", at / 10f)
                    .append("flag", at % 2 == 0)
                    .append("kind", at % 3 == 0 ? "a" : "b,\"é")
                    .append("tiny", at - 30)
                    .append("unsigned", -at)
                    .append("huge", (long) -at)
                    .append("cents", 50 * at - 700)
                    .append("mills", Binary.fromConstantByteArray(new byte[] {(byte) (at % 7 - 3), (byte) at}))
                    .append("day", 400 * at - 9000)
                    .append("millis", 86_400_250L * (at - 5))
                    .append("nanos", 3_600_000_000_000L * at - 1)
                    .append("julian", new NanoTime(2_460_000 + at, 1_500_000L * at));
        }
    }

    private static Optional<ParquetTable> read(String path, long mostBytes) throws IOException {
        Location source = new LocalLocation(folder.resolve(path).toString());
        return ParquetTable.read(source, InputFile.under(source), mostBytes);
    }

    private static MessageType schema(String columns) {
        return MessageTypeParser.parseMessageType("message m {" + columns + "}");
    }

    private static ExampleParquetWriter.Builder writer(String path, MessageType schema) {
        return ExampleParquetWriter.builder(
                        new org.apache.hadoop.fs.Path(folder.resolve(path).toUri()))
                .withType(schema);
    }

    private static void write(
            String path, MessageType schema, CompressionCodecName codec, int rows, ObjIntConsumer<Group> fill)
            throws IOException {
        try (ParquetWriter<Group> writer = writer(path, schema)
                .withCompressionCodec(codec)
                .withRowGroupSize(1L)
                .withMinRowCountForPageSizeCheck(15)
                .build()) {
            for (int at = 0; at < rows; at++) {
                Group row = new SimpleGroup(schema);
                fill.accept(row, at);
                writer.write(row);
            }
        }
    }
}
