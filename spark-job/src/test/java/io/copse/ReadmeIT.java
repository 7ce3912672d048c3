package io.copse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the examples of the README and the manual as they are printed, on the packaged jar, outside the checkout. */
class ReadmeIT {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

    @TempDir
    Path folder;

    @BeforeEach
    void linkWhatTheExamplesName() throws IOException {
        for (String name : List.of("scripts", "examples")) {
            Files.createSymbolicLink(folder.resolve(name), ROOT.resolve(name));
        }
    }

    private static String blocks(String language) throws IOException {
        return blocks("README.md", language);
    }

    private static String blocks(String page, String language) throws IOException {
        return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(ROOT.resolve(page)))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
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
        assertThat(run("bash", "-ec", blocks("sh"))).contains("53,940");
        assertThat(Files.readAllLines(folder.resolve("predictions.csv")))
                .hasSize(53_941)
                .first()
                .asString()
                .endsWith("prediction,variance,lower,upper");
    }

    @Test
    void theJavaExampleWorks() throws IOException, InterruptedException {
        Map<Boolean, String> parts = blocks("java")
                .lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        Files.writeString(folder.resolve("Example.java"), """
                %s
                class Example {
                    public static void main(String[] arguments) {
                        var spark = org.apache.spark.sql.SparkSession.builder()
                                .master("local[2]").config("spark.ui.enabled", false).getOrCreate();
                        %s
                        spark.stop();
                    }
                }
                """.formatted(parts.get(true), parts.get(false)));
        String classpath = ROOT.resolve("spark-job/target/copse.jar")
                + File.pathSeparator
                + Files.readString(ROOT.resolve("spark-job/target/spark.classpath"));
        String options = "@" + ROOT.resolve("conf/jvm.options");
        run(JAVA + "c", "-proc:none", "-cp", classpath, "Example.java");
        assertThat(run(JAVA, options, QUICK_START, "-cp", "." + File.pathSeparator + classpath, "Example"))
                .containsPattern("price\\| *prediction\\| *lower\\| *upper");
    }

    @Test
    void theTutorialWorks() throws IOException, InterruptedException {
        assertThat(run("bash", "-ec", blocks("docs/tutorial.md", "sh")))
                .contains("RMSE")
                .doesNotContain("NaN");
    }

    static List<String> otherPages() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
            List<String> pages = new ArrayList<>();
            for (Path file : files.filter(one -> one.toString().endsWith(".md") && !one.endsWith("tutorial.md"))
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
