package io.copse.spark;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A small job for each expert, on the columns of {@link TestSpark#waves}. */
final class Families {
    private Families() {}

    static GaussianProcessRegressor regressorFor(String expert) {
        GaussianProcessRegressor regressor =
                new GaussianProcessRegressor().setExpert(expert).setMaxExpertRows(100);
        return switch (expert) {
            case "kalman" -> regressor.setTimeCol("x").setInputCols("z");
            case "forest" -> regressor.setInputCols("x", "z").setExpertOptions("sweeps=20");
            case "multiscale" ->
                regressor.setInputCols("x", "z").setExpertOptions("basis=10", "evaluations=20", "passes=3");
            default -> regressor.setInputCols("x", "z");
        };
    }

    static Dataset<Row> rowsFor(String expert, SparkSession spark) {
        // With fewer rows, multiscale would never leave the driver.
        return TestSpark.waves(spark, expert.equals("multiscale") ? 11_000 : 300, expert.length());
    }
}
