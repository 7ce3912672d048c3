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
            default -> regressor.setInputCols("x", "z");
        };
    }

    static Dataset<Row> rowsFor(String expert, SparkSession spark) {
        return TestSpark.waves(spark, 300, expert.length());
    }
}
