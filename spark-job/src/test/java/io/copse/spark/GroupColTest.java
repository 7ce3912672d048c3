package io.copse.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class GroupColTest {
    private final Dataset<Row> readings = TestSpark.session()
            .range(120)
            .selectExpr("id % 30 as subject", "sin(id % 30) as x", "cos(7 * (id % 30)) + id / 1e4 as label");
    private final GaussianProcessRegressor regressor =
            new GaussianProcessRegressor().setExpert("tree").setInputCols("x");

    @Test
    void aGroupIsHeldOutTogetherAndNotNeededToPredict() {
        GaussianProcessRegressionModel model = regressor.setGroupCol("subject").fit(readings);
        assertThat(model.summary().leaveOneOutRmse()).isGreaterThan(0.3);
        assertThat(model.transform(readings.drop("subject")).collectAsList()).hasSize(120);
    }

    @Test
    void aGroupCannotBeAFeature() {
        assertThatThrownBy(() -> regressor.setGroupCol("x").fit(readings)).hasMessageContaining("groupCol");
    }
}
