package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar under spark-submit, in a process of its own, with HDFS as the default file system. */
@Tag("cluster")
class SparkSubmitIT {
    @TempDir
    Path folder;

    @Test
    void plainPathsAreOnHdfsAndThePredictionsAreThoseWithoutSpark() throws Exception {
        Path rows = Run.writeRows(folder.resolve("rows.csv"), 300, 1);
        Run.in(folder, "train --input @rows.csv --label y --model @model").succeeded();
        Run expected = Run.in(folder, "predict --model @model --input @rows.csv --output -")
                .succeeded();
        try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(
                        new Configuration(), folder.resolve("hdfs").toFile())
                .build()) {
            FileSystem files = hdfs.getFileSystem();
            org.apache.hadoop.fs.Path output = new org.apache.hadoop.fs.Path("/job/out.csv");
            files.copyFromLocalFile(
                    new org.apache.hadoop.fs.Path(rows.toUri()),
                    output.getParent().suffix("/rows.csv"));
            files.create(output).close();

            Run training = submit(hdfs, "train --input /job/rows.csv --label y --model /job/model")
                    .succeeded();
            submit(hdfs, "predict --model /job/model --input /job/rows.csv --output /job/out.csv")
                    .succeeded();

            assertThat(training.out()).startsWith("Expert:");
            assertThat(training.err()).doesNotContain("DAGScheduler");
            assertThat(files.listStatus(output.getParent()))
                    .extracting(entry -> entry.getPath().getName())
                    .containsExactly("model", "out.csv", "rows.csv");
            try (InputStream written = files.open(output)) {
                assertThat(written).hasContent(expected.out());
            }
        }
    }

    private Run submit(MiniDFSCluster hdfs, String arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@../conf/jvm.options",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Files.readString(Path.of("target/spark.classpath")),
                "org.apache.spark.deploy.SparkSubmit",
                "--master=local[2]",
                "--conf=spark.ui.enabled=false",
                "--conf=spark.hadoop.fs.defaultFS=hdfs://127.0.0.1:" + hdfs.getNameNodePort(),
                Path.of("target/copse.jar").toUri().toString()));
        command.addAll(List.of(arguments.split(" ")));
        Path out = folder.resolve("stdout");
        Path err = folder.resolve("stderr");
        Process process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(10, TimeUnit.MINUTES))
                    .as("spark-submit ends")
                    .isTrue();
            return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroyForcibly();
        }
    }
}
