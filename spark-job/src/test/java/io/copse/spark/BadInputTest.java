package io.copse.spark;

import static io.copse.spark.TestSpark.waves;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import java.util.List;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class BadInputTest {
    private static final Dataset<Row> ROWS = waves(30, 1);

    private final GaussianProcessRegressor regressor = new GaussianProcessRegressor().setExpert("tree");

    private static void assertRefused(ThrowingCallable call, String... fragments) {
        assertThatThrownBy(call).isInstanceOf(InvalidInputException.class).hasMessageContainingAll(fragments);
    }

    private static Dataset<Row> withLabel(Double label) {
        return ROWS.withColumn("label", when(col("id").equalTo(3), lit(label)).otherwise(col("label")));
    }

    private static Dataset<Row> withLongVector() {
        Row row = RowFactory.create(99, 1.0, 1.0, "oak", Vectors.dense(new double[3]), 1.0);
        return ROWS.union(TestSpark.session().createDataFrame(List.of(row), ROWS.schema()));
    }

    @Test
    void badLabelsAreRefusedOrSkippedWithACount() {
        assertRefused(() -> regressor.fit(withLabel(Double.NaN)), "'label'", "NaN", "handleInvalid");
        assertRefused(() -> regressor.fit(withLabel(Double.NEGATIVE_INFINITY)), "'label'", "infinite");
        GaussianProcessRegressionModel model =
                regressor.setHandleInvalid("skip").fit(withLabel(null));
        assertThat(model.summary().rows()).isEqualTo(29);
        assertThat(model.summary().warnings()).anyMatch(warning -> warning.startsWith("Skipped 1 "));
    }

    @Test
    void negativeWeightsAndEmptyInputAreRefused() {
        assertRefused(() -> regressor.fit(ROWS.limit(0)), "no rows");
        assertRefused(() -> regressor.setInputCols("x").fit(ROWS.limit(0)), "no rows");
        assertRefused(() -> regressor.setWeightCol("w").fit(ROWS.withColumn("w", lit(-2))), "'w'", "-2.0");
    }

    @Test
    void vectorsOfTheWrongLengthAreRefused() {
        assertRefused(() -> regressor.fit(withLongVector()), "'features'", "length 3", "2 is expected");
        GaussianProcessRegressionModel model = regressor.fit(ROWS);
        assertRefused(() -> model.predict(Vectors.dense(new double[1])), "length 1", "2 features");
        assertThatThrownBy(() -> model.transform(withLongVector()).collectAsList())
                .hasStackTraceContaining("length 3");
        assertThat(model.setHandleInvalid("skip").transform(withLongVector()).count())
                .isEqualTo(30);
    }

    @Test
    void schemaFaultsNameTheColumnAndTheRemedy() {
        assertRefused(() -> regressor.fit(ROWS.withColumnRenamed("label", "lable")), "Did you mean 'lable'?");
        assertRefused(() -> regressor.fit(ROWS.drop("features")), "inputCols");
        assertRefused(() -> regressor.fit(ROWS.withColumn("prediction", lit(1))), "predictionCol");
        assertRefused(() -> regressor.setInputCols("x", "label").fit(ROWS), "both the label and a feature");
        assertRefused(() -> regressor.setInputCols("features").fit(ROWS), "featuresCol");
        GaussianProcessRegressionModel model = regressor.setInputCols("x").fit(ROWS);
        assertRefused(() -> model.transform(ROWS.withColumn("x", col("kind"))), "'x'", "string", "a number");
        assertRefused(() -> regressor.setLabelCol("kind").fit(ROWS), "'kind'", "numeric");
    }

    @Test
    void badParamsAreRefusedWhenSet() {
        assertRefused(() -> regressor.setExpert("tre"), "Did you mean 'tree'?");
        assertRefused(() -> regressor.setMaxExpertRows(-1), "maxExpertRows", "-1");
        assertRefused(() -> regressor.setIntervalLevel(95), "intervalLevel", "0.95");
        assertRefused(() -> regressor.setExpertOptions("members"), "key=value");
        assertRefused(() -> regressor.setExpertOptions("member=3").fit(ROWS), "Did you mean 'members'?");
    }
}
