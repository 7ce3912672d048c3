package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Hashes;
import io.copse.scorer.Origins;
import io.copse.scorer.Plan;
import io.copse.spark.Backtest;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the numbers should be is tested in plain Java. Here the command line and Spark must give the same. */
class PlanningCommandsTest {
    private static final String COLUMNS = " --label sales --time day --series shop,item";
    private static final String TOTALS =
            "forecast --model @model --future @future.csv --sum 2 --total-by item --draws 200 --output ";
    private static final int DAYS = 40;

    @TempDir
    static Path folder;

    @BeforeAll
    static void train() throws IOException {
        write("past.csv", 0, DAYS);
        write("future.csv", DAYS, DAYS + 4);
        write("all.csv", 0, DAYS + 4);
        run("train --input @past.csv --model @model" + COLUMNS);
    }

    @Test
    void totalsAreWrittenAlikeWithAndWithoutSpark() {
        Run local = run(TOTALS + "- --exceeds 0");
        GaussianProcessRegressionModel stage = stage();

        List<Row> rows = stage.totals(
                        Plan.ofFutureRows().sumOf(2).totalBy("item").withDraws(200), frame("future.csv"))
                .collectAsList();

        assertThat(local.out())
                .startsWith(
                        "item,day,until,parts,prediction,variance,lower,upper,exceedance_0\n'=jam,2024-02-10,2024-02-11,4,");
        assertThat(column(rows, "upper")).containsExactly(local.column("upper"));
        assertThat(rows.get(0).get(2)).hasToString("2024-02-11");
        String paths = "forecast --model @model --future @future.csv --paths 2 --output -";
        assertThat(run(paths + " --master local[2]").out())
                .hasLineCount(1 + 2 * 16)
                .isEqualTo(run(paths).out());
    }

    @Test
    void aStageAsksASeriesInOneBatchAndKeepsTheOrder() {
        Run local = run("predict --model @model --input @future.csv --output -");

        GaussianProcessRegressionModel stage = stage();
        Dataset<Row> future = frame("future.csv");

        List<Row> rows = stage.transform(
                        future.repartitionByRange(4, future.col("day")).sortWithinPartitions("day", "shop", "item"))
                .collectAsList();

        assertThat(column(rows, "prediction")).containsExactly(local.column("prediction"));
        assertThat(stage.scorer()
                        .predict(Map.of(
                                "shop",
                                "south",
                                "item",
                                "tea",
                                "day",
                                LocalDate.of(2024, 2, 13),
                                "price",
                                rows.get(15).getDouble(3)))
                        .mean())
                .isNotEqualTo(local.column("prediction")[15]);
    }

    @Test
    void anUpdateReplacesTheModelOnlyIfItSucceeds() throws IOException {
        run("update --model @model --input @future.csv --save-as @updated");
        String scores = "anomalies --model @updated --output -";
        Run before = run(scores);
        Files.writeString(
                folder.resolve("bad.csv"),
                "shop,item,day,price,sales\nnorth,tea,2024-02-14,2,51\nsouth,tea,2024-02-14,2,\n");

        Run.in(folder, "update --model @updated --input @bad.csv").wasRefusedWith("'sales'", "--handle-invalid skip");

        assertThat(run(scores).out())
                .startsWith("shop,item,day,actual,expected,score,unusual\n")
                .hasLineCount(1 + 4 * (DAYS + 4))
                .isEqualTo(before.out());
        assertThat(column(stage().update(frame("future.csv")).anomalies().collectAsList(), "score"))
                .containsExactly(before.column("score"));
        assertThat(run("update --model @updated --input @bad.csv --handle-invalid skip")
                        .out())
                .contains("1 row of 1 series (0 new)");
        assertThat(run(scores).out()).contains("north,tea,2024-02-14,51.0,");
    }

    @Test
    void aBacktestPrintsItsScoresAndWritesItsRows() throws IOException {
        Run report =
                run("backtest --input @all.csv --horizon 4 --count 1 --output @rows.csv --series-scores @scores.csv"
                        + COLUMNS);

        Backtest onSpark = new GaussianProcessRegressor()
                .setInputCols("price")
                .setLabelCol("sales")
                .setTimeCol("day")
                .setSeriesCols("shop", "item")
                .backtest(frame("all.csv"), Origins.at(List.of("2024-02-09"), "4d"));

        assertThat(report.out())
                .contains("Origins   2024-02-09", "Steps ahead", "south / tea")
                .isEqualToIgnoringNewLines(onSpark.toString());
        assertThat(column(onSpark.forecasts().collectAsList(), "prediction"))
                .containsExactly(written("rows.csv").column("prediction"));
        assertThat(column(onSpark.scoresBySeries().collectAsList(), "mase"))
                .containsExactly(written("scores.csv").column("mase"));
    }

    @Test
    void flagsThatContradictEachOtherAreRefused() {
        Run.in(folder, TOTALS + "- --total").wasRefusedWith("--total-by");
        Run.in(folder, TOTALS + "- --components").wasRefusedWith("--components");
        Run.in(folder, TOTALS + "- --horizon 5").wasRefusedWith("2024-02-14");
        Run.in(folder, "backtest --input @all.csv --horizon 4 --origins 2024-02-01 --count 2" + COLUMNS)
                .wasRefusedWith("--count");
        Run.in(folder, "backtest --input @all.csv --horizon 4 --output @all.csv" + COLUMNS)
                .wasRefusedWith("would change the input");
        Run.in(folder, "backtest --input @all.csv --horizon 4 --output @a.csv --series-scores @a.csv" + COLUMNS)
                .wasRefusedWith("same place");
    }

    private static double price(String key, int day) {
        return 1 + 2 * Hashes.uniform(Hashes.combine(Hashes.of(key), day));
    }

    /** Yesterday's price matters too. */
    private static void write(String name, int from, int to) throws IOException {
        List<String> lines = new ArrayList<>(List.of("shop,item,day,price,sales"));
        for (int day = from; day < to; day++) {
            SplittableRandom random = new SplittableRandom(day);
            for (String key : List.of("north,=jam", "north,tea", "south,=jam", "south,tea")) {
                double price = price(key, day);
                lines.add(String.format(
                        Locale.ROOT,
                        "%s,%s,%.2f,%.2f",
                        key,
                        LocalDate.of(2024, 1, 1).plusDays(day),
                        price,
                        60 - 5 * price + 5 * price(key, day - 1) + random.nextGaussian()));
            }
        }
        Files.write(folder.resolve(name), lines);
    }

    private static GaussianProcessRegressionModel stage() {
        TestSpark.session();
        return GaussianProcessRegressionModel.load(folder.resolve("model").toString());
    }

    private static Dataset<Row> frame(String name) {
        return TestSpark.session()
                .read()
                .option("header", true)
                .schema("shop string, item string, day date, price double, sales double")
                .csv(folder.resolve(name).toString());
    }

    private static double[] column(List<Row> rows, String name) {
        return rows.stream().mapToDouble(row -> row.<Double>getAs(name)).toArray();
    }

    private static Run written(String name) throws IOException {
        return new Run(0, Files.readString(folder.resolve(name)), "");
    }

    private static Run run(String arguments) {
        return Run.in(folder, arguments).succeeded();
    }
}
