package io.copse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.cli.PipedCommands;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the tutorial and the guides by task, each from an empty folder. Bash runs their commands as they are printed, and what a page
 * shows as their output must come out. One JVM with the packaged jar serves every call of scripts/copse.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GuidesIT {
    static final List<String> PAGES = List.of(
            "tutorial.md",
            "guides/later.md",
            "guides/rates.md",
            "guides/text.md",
            "guides/java.md",
            "guides/planning.md",
            "guides/maps.md");

    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1";
    private static final int MOST_MINUTES = 5;

    private Path folder;
    private Process copse;

    @BeforeAll
    void startCopse(@TempDir Path empty) throws IOException, InterruptedException {
        folder = empty;
        for (String name : List.of("examples", "spark-job")) {
            Files.createSymbolicLink(folder.resolve(name), ROOT.resolve(name));
        }
        Path scripts = Files.createDirectory(folder.resolve("scripts"));
        Files.writeString(scripts.resolve("copse"), PipedCommands.LAUNCHER);
        bash("chmod +x scripts/copse; mkfifo scripts/request scripts/reply");
        Path target = ROOT.resolve("spark-job/target");
        String classpath = String.join(
                File.pathSeparator,
                target.resolve("copse.jar").toString(),
                target.resolve("test-classes").toString(),
                Files.readString(target.resolve("spark.classpath")));
        copse = new ProcessBuilder(
                        JDK.resolve("java").toString(),
                        "@" + ROOT.resolve("conf/jvm.options"),
                        "-Xmx1g",
                        "-XX:+UseSerialGC",
                        QUICK_START,
                        "-cp",
                        classpath,
                        PipedCommands.class.getName(),
                        scripts.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(scripts.resolve("log").toFile())
                .start();
    }

    @AfterEach
    void emptyTheFolder() throws IOException, InterruptedException {
        bash("for made in *; do case $made in examples | scripts | spark-job) ;; *) rm -r \"$made\" ;; esac; done");
    }

    @AfterAll
    void stopCopse() throws InterruptedException {
        copse.destroyForcibly().waitFor();
    }

    private String bash(String script) throws IOException, InterruptedException {
        Path out = folder.resolve("scripts/printed");
        Path err = folder.resolve("scripts/errors");
        ProcessBuilder builder = new ProcessBuilder("bash", "-ec", script)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().merge("PATH", JDK.toString(), (path, jdk) -> jdk + File.pathSeparator + path);
        builder.environment().put("JDK_JAVA_OPTIONS", QUICK_START);
        Process shell = builder.start();
        if (!shell.waitFor(MOST_MINUTES, TimeUnit.MINUTES)) {
            shell.descendants().forEach(ProcessHandle::destroyForcibly);
            shell.destroyForcibly();
        }
        assertThat(shell.waitFor()).as(Files.readString(err)).isZero();
        return Files.readString(out);
    }

    private static Page page(String name) {
        assertThat(PAGES).contains(name);
        return new Page(ROOT.resolve("docs").resolve(name));
    }

    private String follow(String name) throws IOException, InterruptedException {
        String printed = bash(page(name).blocks("sh"));
        assertThat(printed).doesNotContain("NaN");
        page(name).assertShowsOnly(printed);
        return printed;
    }

    /** A column of a CSV file in which nothing is quoted, in the rows that have all these cells. */
    private double[] column(String file, String name, String... cells) throws IOException {
        return column(Files.readAllLines(folder.resolve(file)), name, cells);
    }

    private static double[] column(List<String> lines, String name, String... cells) {
        List<List<String>> rows =
                lines.stream().map(line -> List.of(line.split(",", -1))).toList();
        int index = rows.get(0).indexOf(name);
        return rows.stream()
                .skip(1)
                .filter(row -> row.containsAll(List.of(cells)))
                .mapToDouble(row -> Double.parseDouble(row.get(index)))
                .toArray();
    }

    @Test
    void theTutorialsDiamondsGetAReport() throws IOException, InterruptedException {
        follow("tutorial.md");

        assertThat(folder.resolve("report.html")).content().contains("carat");
    }

    @Test
    void laterHousesCostMoreAndAreLessCertain() throws IOException, InterruptedException {
        follow("guides/later.md");

        assertThat(column("values.csv", "prediction")).hasSize(3).isSorted();
        assertThat(column("values.csv", "variance")).isSorted();
    }

    @Test
    void aPriceFollowsTheExposureAndIsTheSumOfItsReasons() throws IOException, InterruptedException {
        follow("guides/rates.md");

        double[] prices = column("prices.csv", "prediction");
        assertThat(prices[2]).isCloseTo(prices[1] / 2, withinPercentage(1e-6));
        double sum = column("prices.csv", "baseline")[0];
        for (String feature : List.of("age", "power", "region", "years")) {
            sum += column("prices.csv", "contribution_" + feature)[0];
        }
        assertThat(sum).isCloseTo(prices[0], withinPercentage(1e-6));
    }

    @Test
    void aMisspeltRequestIsRoutedAndAVagueOneIsNot() throws IOException, InterruptedException {
        follow("guides/text.md");

        assertThat(column("teams.csv", "probability_heating")[0]).isGreaterThan(0.9);
        for (String team : List.of("electrical", "heating", "plumbing")) {
            assertThat(column("teams.csv", "probability_" + team)[2]).isLessThan(0.9);
        }
    }

    @Test
    void thePlainJavaProgramTrainsWithoutSpark() throws IOException, InterruptedException {
        Files.writeString(folder.resolve("Houses.java"), page("guides/java.md").blocks("java"));

        assertThat(follow("guides/java.md")).contains("Expert: auto");
    }

    @Test
    void aWarehouseNeedsLessSafetyStockThanItsStores() throws IOException, InterruptedException {
        follow("guides/planning.md");

        double[] weeks = column("forecast.csv", "prediction", "s1", "coffee");
        double demand = column("demand.csv", "prediction", "s1", "coffee")[0];
        assertThat(weeks).hasSize(4);
        assertThat(weeks[3]).isGreaterThan(1.4 * weeks[2]);
        assertThat(demand).isCloseTo(Arrays.stream(weeks).sum(), within(0.01)).isCloseTo(903, withinPercentage(3));
        assertThat(safetyStock("demand.csv", "s1", "coffee")).isCloseTo(99, withinPercentage(15));
        assertThat(safetyStock("warehouse.csv", "coffee"))
                .isCloseTo(476, withinPercentage(15))
                .isLessThan(safetyStock("demand.csv", "coffee"));
    }

    private double safetyStock(String file, String... cells) throws IOException {
        return Arrays.stream(column(file, "quantile_0.95", cells)).sum()
                - Arrays.stream(column(file, "prediction", cells)).sum();
    }

    @Test
    void aMapIsLessSureFarFromItsGaugesAndAveragesOverDistricts() throws IOException, InterruptedException {
        List<String> districts = follow("guides/maps.md")
                .lines()
                .dropWhile(line -> !line.startsWith("district,"))
                .limit(4)
                .toList();

        assertThat(column("rain.csv", "prediction", "-177.875", "-15.125")[0]).isCloseTo(247, within(3.0));
        assertThat(column("rain.csv", "variance", "-177.875", "-18.125")[0])
                .isGreaterThan(2 * column("rain.csv", "variance", "-177.875", "-15.125")[0]);
        assertThat(Stream.of("lower", "prediction", "upper")
                        .mapToDouble(name -> column(districts, name, "west")[0])
                        .toArray())
                .containsExactly(new double[] {202.2, 204.0, 205.8}, within(1.0));
    }
}
