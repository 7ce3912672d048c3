package io.copse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.copse.scorer.Scorer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the examples of the README, and of the pages that {@link GuidesIT} does not, as they are printed, on the packaged jar, outside the checkout. */
class ReadmeIT {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String OPTIONS = "@" + ROOT.resolve("conf/jvm.options");
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

    @TempDir
    Path folder;

    @BeforeEach
    void linkWhatTheExamplesName() throws IOException {
        for (String name : List.of("scripts", "examples", "spark-job")) {
            Files.createSymbolicLink(folder.resolve(name), ROOT.resolve(name));
        }
    }

    /** The README's shell commands that start with spark-submit, or else the others. */
    private static String commands(boolean submitted) throws IOException {
        return blocks("README.md", "sh")
                .replace("\\\n", "")
                .lines()
                .filter(line -> line.startsWith("spark-submit") == submitted)
                .collect(Collectors.joining("\n"));
    }

    private static String blocks(String page, String language) throws IOException {
        return new Page(ROOT.resolve(page)).blocks(language);
    }

    private String run(String... command) throws IOException, InterruptedException {
        File errors = folder.resolve("errors.txt").toFile();
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(errors)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(Files.readString(errors.toPath())).isZero();
        return output;
    }

    @Test
    void theShellCommandsWork() throws IOException, InterruptedException {
        assertThat(run("bash", "-ec", commands(false))).contains("53,940");
        assertThat(Files.readAllLines(folder.resolve("predictions.csv")))
                .hasSize(53_941)
                .first()
                .asString()
                .endsWith("prediction,variance,lower,upper");
        // A rehearsal that fails says nothing, and leaves an empty cache.
        assertThat(run(
                        "find",
                        "spark-job/target/",
                        "-maxdepth",
                        "1",
                        "-size",
                        "+0",
                        "-newer",
                        "spark-job/target/copse.jar"))
                .containsPattern("copse-\\d+\\.(jsa|aot)");
    }

    /** Permissions do not bind root, so the test also looks for what was written. */
    @Test
    void aReadOnlyInstallIsNotWrittenTo() throws IOException, InterruptedException {
        String install = """
                mkdir -p install/spark-job/target
                cd install
                cp -R '%1$s'/{scripts,conf} .
                cp '%1$s'/spark-job/target/{copse.jar,spark.classpath} spark-job/target
                chmod -R a-w .
                trap 'chmod -R u+w .' EXIT
                scripts/copse --help
                ls spark-job/target
                """;

        assertThat(run("bash", "-ec", install.formatted(ROOT)))
                .contains("Usage: copse")
                .endsWith("\ncopse.jar\nspark.classpath\n");
    }

    /** The function stands for Spark's script, which starts the same class. */
    @Tag("cluster")
    @Test
    void theSparkSubmitCommandWorks() throws IOException, InterruptedException {
        String script =
                "spark-submit() { '%s' '%s' -Dspark.ui.enabled=false -cp \"$(cat spark-job/target/spark.classpath)\" org.apache.spark.deploy.SparkSubmit \"$@\"; }\n"
                        .formatted(JAVA, OPTIONS);
        assertThat(run("bash", "-ec", script + commands(true))).contains("53,940");
        assertThat(Scorer.load(folder.resolve("spark-model")).featureNames()).contains("carat");
    }

    @Test
    void theJavaExampleWorks() throws IOException, InterruptedException {
        String body = """
                var spark = org.apache.spark.sql.SparkSession.builder()
                        .master("local[2]").config("spark.ui.enabled", false).getOrCreate();
                %s
                spark.stop();
                """;
        assertThat(runJava("README.md", body, sparkJars(), OPTIONS))
                .containsPattern("price\\| *prediction\\| *lower\\| *upper");
    }

    private static List<String> sparkJars() throws IOException {
        return List.of(Files.readString(ROOT.resolve("spark-job/target/spark.classpath"))
                .split(File.pathSeparator, -1));
    }

    /** Runs a page's Java blocks in place of the body's %s, with copse.jar and these others. */
    private String runJava(String page, String body, List<String> jars, String... options)
            throws IOException, InterruptedException {
        Map<Boolean, String> parts = blocks(page, "java")
                .lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        Files.writeString(
                folder.resolve("Example.java"), """
                %s
                class Example {
                    public static void main(String[] arguments) throws Exception {
                        %s
                    }
                }
                """.formatted(parts.get(true), body.replace("%s", parts.get(false))));
        String classpath = String.join(
                File.pathSeparator,
                ".",
                ROOT.resolve("spark-job/target/copse.jar").toString(),
                String.join(File.pathSeparator, jars));
        run(JAVA + "c", "-proc:none", "-cp", classpath, "Example.java");
        return run(Stream.of(new String[] {JAVA, QUICK_START}, options, new String[] {"-cp", classpath, "Example"})
                .flatMap(Stream::of)
                .toArray(String[]::new));
    }

    static List<String> otherPages() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
            List<String> pages = new ArrayList<>();
            for (Path file : files.filter(one -> one.toString().endsWith(".md")
                            && GuidesIT.PAGES.stream().noneMatch(one::endsWith))
                    .sorted()
                    .toList()) {
                if (Files.readString(file).contains("```sh")) {
                    pages.add(ROOT.relativize(file).toString());
                }
            }
            return pages;
        }
    }

    /** Together they take minutes, so they run with the cluster tests. */
    @Tag("cluster")
    @ParameterizedTest
    @MethodSource("otherPages")
    void everyPagesCommandsWork(String page) throws IOException, InterruptedException {
        assertThat(run("bash", "-ec", blocks(page, "sh"))).doesNotContain("NaN");
    }
}
