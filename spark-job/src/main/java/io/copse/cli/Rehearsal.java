package io.copse.cli;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/**
 * Runs the usual commands on a small generated table, in the folder that its argument names. {@code scripts/copse} has Java record
 * what they load, so the table has every common kind of column.
 */
final class Rehearsal {
    private static final int ROWS = 300;
    private static final List<String> WORDS =
            List.of("old", "new", "large", "small", "quiet", "bright", "house", "flat", "garden", "view");

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        String csv = writeCsv(folder.resolve("rows.csv.gz")).toString();

        String model = folder.resolve("model").toString();
        String output = folder.resolve("predictions.csv").toString();
        run("train", "--input", csv, "--label", "price", "--exclude", "sold,listed,notes", "--model", model);
        run("predict", "--input", csv, "--model", model, "--output", output);
        String parquet = writeParquet(folder.resolve("rows.parquet")).toString();
        run("predict", "--input", parquet, "--model", model, "--output", output);
        run("evaluate", "--input", csv, "--model", model);
        run("train", "--input", csv, "--label", "sold", "--exclude", "price", "--model", model, "--overwrite");
        run("predict", "--input", csv, "--model", model, "--output", output);
        run("evaluate", "--input", csv, "--model", model);
        run("--version");
    }

    private static void run(String... args) {
        Copse.main(args);
    }

    private static Path writeCsv(Path file) throws IOException {
        Random random = new Random(0);
        try (Writer out =
                new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), StandardCharsets.UTF_8)) {
            out.write("area,age,rooms,district,listed,notes,sold,price\n");
            for (int row = 0; row < ROWS; row++) {
                double area = random.nextDouble();
                double age = random.nextDouble();
                int rooms = random.nextInt(5);
                int district = random.nextInt(12);
                // A smooth part and a step, so that every family of experts earns some weight.
                double price = 3
                        + Math.sin(5 * area) * age
                        + (rooms > 2 && district % 2 == 0 ? 1 : 0)
                        + 0.2 * random.nextGaussian();
                String notes =
                        random.ints(6, 0, WORDS.size()).mapToObj(WORDS::get).collect(Collectors.joining(" "));
                out.write(String.format(
                        Locale.ROOT,
                        "%.3f,%s,%d,d%d,%s,\"%s\",%s,%.3f\n",
                        area,
                        row % 20 == 0 ? "NA" : age,
                        rooms,
                        district,
                        LocalDate.of(2020, 1, 1).plusDays(random.nextInt(700)),
                        notes,
                        price > 3.3 ? "yes" : "no",
                        price));
            }
        }
        return file;
    }

    private static Path writeParquet(Path file) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType(
                "message rows { optional double area; optional double age; optional int64 rooms; optional binary district (STRING); }");
        try (ParquetWriter<Group> out = ExampleParquetWriter.builder(new PlainFile(file))
                .withConf(new Configuration(false))
                .withType(schema)
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .build()) {
            for (long row = 0; row < ROWS; row++) {
                out.write(new SimpleGroup(schema)
                        .append("area", (double) row / ROWS)
                        .append("rooms", row % 5)
                        .append("district", "d" + row % 12));
            }
        }
        return file;
    }

    /** Hadoop's file systems would take seconds to start, and fill the record with classes that no reading needs. */
    private record PlainFile(Path path) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSize) throws IOException {
            FileOutputStream bytes = new FileOutputStream(path.toFile());
            return new DelegatingPositionOutputStream(bytes) {
                @Override
                public long getPos() throws IOException {
                    return bytes.getChannel().position();
                }
            };
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) throws IOException {
            return create(blockSize);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
