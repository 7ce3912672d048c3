package io.copse.spark;

import io.copse.partitioning.registry.Methods;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A small job for each expert, on the columns of {@link TestSpark#waves}. */
final class Families {
    private Families() {}

    /** Every method, and the options that take a path of their own. */
    static List<String> names() {
        return Stream.concat(Methods.names().stream(), Stream.of("spacetime-budget"))
                .toList();
    }

    static GaussianProcessRegressor regressorFor(String expert) {
        GaussianProcessRegressor regressor = new GaussianProcessRegressor()
                .setExpert(expert.replace("-budget", ""))
                .setMaxExpertRows(100);
        return switch (expert) {
            case "kalman" -> regressor.setTimeCol("x").setInputCols("z");
            case "forest" -> regressor.setInputCols("x", "z").setExpertOptions("sweeps=20");
            case "multiscale" ->
                regressor.setInputCols("x", "z").setExpertOptions("basis=10", "evaluations=20", "passes=3");
            case "tucker" -> regressor.setInputCols("x", "z").setExpertOptions("core=16", "evaluations=3", "passes=2");
            case "randomised" ->
                regressor.setInputCols("x", "z").setExpertOptions("inducing=12", "steps=20", "passes=2");
            case "leg" ->
                regressor.setTimeCol("x").setSeriesCol("kind").setInputCols().setExpertOptions("rank=2");
            case "spacetime" -> regressor.setTimeCol("x").setSpaceCols("z").setExpertOptions("sites=4", "regions=3");
            case "spacetime-budget" ->
                regressor
                        .setTimeCol("x")
                        .setSpaceCols("z")
                        .setMaxExpertRows(10)
                        .setExpertOptions("sites=4", "budget=3");
            case "lattice" -> regressor.setSpaceCols("x", "z").setKernel("matern32");
            case "golf" ->
                regressor.setSpaceCols("x", "z").setKernel("matern32").setExpertOptions("sweeps=20");
            case "doubly-sparse" ->
                regressor
                        .setTimeCol("x")
                        .setInputCols("kind")
                        .setLikelihood("student-t")
                        .setExpertOptions("knots=20");
            case "graph" ->
                regressor
                        .setNodeCol("kind")
                        .setEdges("kinds")
                        .setInputCols()
                        .setExpertOptions("inference=hmc", "draws=50");
            case "deep" -> regressor.setTimeCol("x").setInputCols().setMaxExpertRows(150);
            case "replicates" ->
                regressor.setTimeCol("x").setSeriesCol("kind").setInputCols().setMaxExpertRows(20);
            case "interactions" ->
                regressor
                        .setTimeCol("x")
                        .setSeriesCol("kind")
                        .setSpaceCols("z")
                        .setInputCols()
                        .setMaxExpertRows(20)
                        .setExpertOptions("alignment=none");
            case "epidemic" ->
                regressor
                        .setTimeCol("x")
                        .setSeriesCol("kind")
                        .setInputCols("z", "id")
                        .setMaxExpertRows(20)
                        .setExpertOptions("cases=z", "population=id", "days=10");
            default -> regressor.setInputCols("x", "z");
        };
    }

    static ChangepointDetector detector() {
        return new ChangepointDetector().setSeriesCol("key").setFalseAlarmRate(0.005);
    }

    /** Three noisy series, which step up at the times 50, 60 and 70. */
    static Dataset<Row> steps(SparkSession spark) {
        return spark.range(0, 360, 1, 2)
                .selectExpr(
                        "id % 3 as key",
                        "id div 3 as time", "(hash(id) + 0d + hash(id, 1) + hash(id, 2)) / 4e9 as noise")
                .selectExpr("key", "time", "noise + if(time >= 50 + 10 * key, 6, 0) as label");
    }

    static Dataset<Row> rowsFor(String expert, SparkSession spark) {
        if (expert.equals("lattice") || expert.equals("golf")) {
            return TestSpark.waves(spark, 300, 1)
                    .selectExpr("id", "round(x * 4) / 4 AS x", "round(z, 1) AS z", "label");
        }
        if (expert.equals("spacetime-budget")) {
            return spark.range(0, 60, 1, 2)
                    .selectExpr("id div 20 AS x", "id % 20 / 20 AS z", "sin(id % 20 / 5 + id div 20) AS label");
        }
        if (expert.equals("graph")) {
            spark.sql("SELECT * FROM VALUES ('oak', 'elm', 1), ('elm', 'ash', 2) AS edges(src, dst, length)")
                    .createOrReplaceTempView("kinds");
            return TestSpark.waves(spark, 300, 1).selectExpr("kind", "round(label) AS label");
        }
        if (expert.equals("interactions")) {
            return spark.range(0, 60, 1, 2)
                    .selectExpr(
                            "(id div 3) / 20d AS x",
                            "elt(int(id % 3) + 1, 'oak', 'elm', 'ash') AS kind",
                            "sin(id) AS z",
                            "cos(id * id) AS label");
        }
        if (expert.equals("replicates") || expert.equals("epidemic")) {
            return spark.range(0, 40, 1, 2)
                    .selectExpr(
                            "id div 2 AS x",
                            "if(id % 2 = 0, 'oak', 'elm') AS kind",
                            "50 + id * id AS z",
                            "100000 AS id",
                            "id div 3 AS label");
        }
        // With fewer rows, these would never leave the driver.
        boolean sums = expert.matches("multiscale|tucker|randomised");
        return TestSpark.waves(spark, sums ? 11_000 : 300, expert.length());
    }
}
