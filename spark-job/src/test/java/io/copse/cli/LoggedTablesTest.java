package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.spark.TestSpark;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables whose files are not all live, and those that have only a name. */
public class LoggedTablesTest {
    private static final String TRAIN =
            "train --expert tree --overwrite --label label --features x --model @model --input ";

    @TempDir
    Path folder;

    /** Stands for a format's own source, which the test resources register. */
    public static final class HudiSource extends ParquetFileFormat {
        private static final long serialVersionUID = 1L;

        @Override
        public String shortName() {
            return "hudi";
        }
    }

    private Dataset<Row> write(String path) {
        Dataset<Row> rows = TestSpark.waves(40, 1).select("x", "label");
        rows.write().parquet(folder.resolve(path).toString());
        return rows;
    }

    @ParameterizedTest
    @CsvSource({"_delta_log/0.json, a Delta table", "metadata/v1.metadata.json, an Iceberg table"})
    void aTableWhoseSourceSparkLacksIsRefusedFromAboveAndWithinToo(String log, String description) throws IOException {
        write("lake/table/data");
        Files.createDirectories(folder.resolve("lake/table/" + log).getParent());
        Files.writeString(folder.resolve("lake/table/" + log), "{}");

        Run.in(folder, TRAIN + "@lake/table").wasRefusedWith(description, "spark-submit", "plain Parquet");
        Run.in(folder, TRAIN + "@lake").wasRefusedWith(description, "Name that folder");
        Run.in(folder, TRAIN + "@lake/table/data").wasRefusedWith(description, "Name that folder");
    }

    /** Copse's own reading would take the subfolder too, and the source does not. */
    @Test
    void aTableIsReadThroughItsSourceIfSparkHasThat() throws IOException {
        write("table");
        write("table/deleted");
        Files.createDirectories(folder.resolve("table/.hoodie"));

        assertThat(Run.in(folder, TRAIN + "@table").succeeded().out()).contains("Rows: 40");
    }

    @Test
    void onlyTheCommittedFilesOfAStreamCount() throws IOException {
        Dataset<Row> rows = write("sink");
        StringBuilder log = new StringBuilder("v1");
        for (String file : TestSpark.session().read().parquet(folder + "/sink").inputFiles()) {
            log.append(
                    "\n{\"path\":\"%s\",\"size\":%d,\"isDir\":false,\"modificationTime\":0,\"blockReplication\":1,\"blockSize\":4096,\"action\":\"add\"}"
                            .formatted(file, Files.size(Path.of(URI.create(file)))));
        }
        rows.write().mode("append").parquet(folder + "/sink");
        for (String sink : List.of("sink", "copy")) {
            Files.writeString(
                    Files.createDirectories(folder.resolve(sink + "/_spark_metadata"))
                            .resolve("0"),
                    log);
        }

        assertThat(Run.in(folder, TRAIN + "@sink").succeeded().out()).contains("Rows: 40");
        Run.in(folder, TRAIN + "@copy").wasRefusedWith("as after a copy");
    }

    @Test
    void aTableOfTheCatalogueIsReadByItsName() {
        write("stored").createOrReplaceGlobalTempView("waves");

        assertThat(Run.in(folder, TRAIN + "global_temp.waves --master local[2]")
                        .succeeded()
                        .out())
                .contains("Rows: 40");
        Run.in(folder, TRAIN + "global_temp.wave --master local[2]").wasRefusedWith("no table global_temp.wave");
        Run.in(folder, TRAIN + "no.such.catalogue --master local[2]").wasRefusedWith("no table");
    }
}
