package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastTest {
    private static final String TRAIN =
            "train --input @sales.csv --label sales --expert kalman --time day --series shop";
    private static final String FORECAST = "forecast --horizon 3d --output - --components --model ";

    @TempDir
    static Path folder;

    private static Run expected;

    /** Two shops that sell 10 more on Saturdays; the second closed a week earlier. */
    @BeforeAll
    static void train() throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>(List.of("shop,day,sales"));
        for (int day = 0; day < 91; day++) {
            String date = LocalDate.of(2024, 1, 5).plusDays(day).toString();
            double sales = 50 + (day % 7 == 1 ? 10 : 0);
            lines.add("north," + date + "," + (sales + random.nextGaussian()));
            if (day < 84) {
                lines.add("south," + date + "," + (2 * sales + random.nextGaussian()));
            }
        }
        Files.write(folder.resolve("sales.csv"), lines);
        run(TRAIN + " --model @model");
        expected = run(FORECAST + "@model");
    }

    @Test
    void eachSeriesGoesOnFromItsOwnEnd() {
        assertThat(expected.out().lines().map(line -> line.replaceFirst("^([^,]*,[^,]*),.*", "$1")))
                .containsExactly(
                        "shop,day",
                        "north,2024-04-05",
                        "north,2024-04-06",
                        "north,2024-04-07",
                        "south,2024-03-29",
                        "south,2024-03-30",
                        "south,2024-03-31");
        assertThat(expected.column("prediction"))
                .containsExactly(new double[] {50, 60, 50, 100, 120, 100}, within(1.5));
        assertThat(expected.column("component_season")[1]).isCloseTo(60.0 / 7, within(1.0));
        assertThat(expected.column("component_season_variance")[1]).isBetween(0.01, 1.0);
    }

    @Test
    void theTimeZoneChangesNothing() {
        TimeZone before = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Auckland"));
        try {
            run(TRAIN + " --model @zoned");
            assertThat(run(FORECAST + "@zoned").out()).isEqualTo(expected.out());
        } finally {
            TimeZone.setDefault(before);
        }
    }

    @Test
    void sparkTrainsAndForecastsAlike() {
        SparkSession spark = TestSpark.session();
        run(TRAIN + " --model @spark --master local[2]");
        run("forecast --horizon 3d --output @out.parquet --model @spark");
        List<Row> rows = spark.read()
                .parquet(folder.resolve("out.parquet").toString())
                .selectExpr("shop", "cast(day as string) as day", "prediction")
                .orderBy("shop", "day")
                .collectAsList();
        assertThat(rows.get(0).getString(1)).isEqualTo("2024-04-05");
        assertThat(rows.stream().mapToDouble(row -> row.getDouble(2)).toArray())
                .containsExactly(expected.column("prediction"));
    }

    @Test
    void theStageKeepsSeveralKeysACalendarAndBounds() throws IOException {
        SparkSession spark = TestSpark.session();
        Files.write(
                folder.resolve("tills.csv"),
                Stream.concat(
                                Stream.of("shop,till,time,sales"),
                                IntStream.range(0, 60)
                                        .mapToObj(row -> "north," + row % 2 + ","
                                                + LocalDate.of(2024, 3, 1).plusDays(row / 2) + "T09:00:00+01:00,"
                                                + (10 + 10 * (row % 2) + Math.sin(7 * row))))
                        .toList());
        run(
                "train --input @tills.csv --label sales --time time --series shop,till --time-zone Europe/Paris --holidays FR --bounds ,21 --kernel trend --model @tills");
        GaussianProcessRegressionModel loaded =
                GaussianProcessRegressionModel.load(folder.resolve("tills").toString());
        Dataset<Row> rows = spark.read()
                .option("header", true)
                .schema("shop string, till int, time timestamp, sales double")
                .csv(folder.resolve("tills.csv").toString());

        GaussianProcessRegressionModel fitted = new GaussianProcessRegressor()
                .setLabelCol("sales")
                .setTimeCol("time")
                .setKernel("trend")
                .setSeriesCols(loaded.getSeriesCols())
                .setTimeZone(loaded.getTimeZone())
                .setHolidays(loaded.getHolidays())
                .setBounds(loaded.getBounds())
                .fit(rows);

        Run printed = run("forecast --model @tills --horizon 1 --output -");
        assertThat(printed.out()).startsWith("shop,till,time,").contains("north,1,2024-03-31T09:00:00+02:00,");
        assertThat(printed.column("upper")[1]).isEqualTo(21);
        assertThat(fitted.summary().choices())
                .containsEntry("time zone", "Europe/Paris")
                .containsEntry("holidays", "FR (France)");
        assertThat(fitted.forecast("1").orderBy("shop", "till").collectAsList().stream()
                        .mapToDouble(row -> row.<Double>getAs("prediction"))
                        .toArray())
                .containsExactly(printed.column("prediction"));
    }

    @Test
    void refusesWhatItCannotForecast() {
        Run.in(folder, "forecast --model @model --output -").wasRefusedWith("--horizon");
        Run.in(folder, "forecast --model @model --horizon 9000y --output -").wasRefusedWith("limit");
        run("train --input @sales.csv --label sales --expert kalman --time day --model @covariate");
        Run.in(folder, FORECAST + "@covariate").wasRefusedWith("covariates (shop)");
    }

    private static Run run(String arguments) {
        return Run.in(folder, arguments).succeeded();
    }

    @Test
    void aPlainNumberCountsSteps() {
        assertThat(run(FORECAST.replace("3d", "3") + "@model").out()).isEqualTo(expected.out());
    }

    @Test
    void futureRowsGiveTheCovariates() throws IOException {
        Random random = new Random(2);
        Files.write(
                folder.resolve("priced.csv"),
                Stream.concat(Stream.of("t,price,y"), IntStream.range(0, 80).mapToObj(time -> {
                            int price = random.nextInt(2);
                            return time + "," + price + "," + (50 - 10 * price + 0.1 * random.nextGaussian());
                        }))
                        .toList());
        Files.writeString(folder.resolve("plan.csv"), "t,price\n82,1\n81,0\n80,1\n");
        run("train --input @priced.csv --label y --time t --model @priced");
        String forecast = "forecast --model @priced --future @plan.csv --output -";

        assertThat(run(forecast).column("prediction")).containsExactly(new double[] {40, 50, 40}, within(0.3));
        assertThat(run(forecast + " --horizon 2").column("prediction"))
                .containsExactly(new double[] {40, 50}, within(0.3));
        assertThat(run(forecast + " --horizon 2 --master local[2]").out())
                .isEqualTo(run(forecast + " --horizon 2").out());
        Run.in(folder, forecast + " --horizon 4").wasRefusedWith("lack the time 83");
    }

    @Test
    void evaluateScoresByHorizonBesideTheLastSeason() throws IOException {
        Files.writeString(
                folder.resolve("quarters.csv"),
                IntStream.range(0, 12)
                        .mapToObj(quarter -> LocalDate.of(2020, 1, 1).plusMonths(3L * quarter) + ","
                                + (10 * (quarter % 4) + quarter))
                        .collect(Collectors.joining("\n", "q,y\n", "\n")));
        // Each quarter is 4 above that of the year before, and the last year was 8, 19, 30, 41.
        Files.writeString(folder.resolve("later.csv"), "q,y\n2023-01-01,12\n2023-04-01,25\n2024-01-01,16\n");
        run("train --input @quarters.csv --label y --time q --model @quarters");
        String evaluate = "evaluate --model @quarters --input @later.csv";

        for (String where : List.of("", " --master local[2]")) {
            JsonNode scores = new ObjectMapper()
                    .readTree(run(evaluate + " --json" + where).out());
            assertThat(scores.get("naiveMase").asDouble()).isCloseTo((4 + 6 + 8) / 3.0 / 4, within(1e-9));
            assertThat(scores.get("mase").asDouble())
                    .isCloseTo(scores.get("mae").asDouble() / 4, within(1e-9));
            assertThat(scores.get("horizons").findValues("fromStep"))
                    .map(JsonNode::asInt)
                    .containsExactly(1, 2, 5);
        }
        assertThat(run(evaluate).out()).contains("MASE", "Steps ahead");
    }
}
