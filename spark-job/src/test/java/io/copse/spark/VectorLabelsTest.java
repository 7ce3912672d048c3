package io.copse.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.spark.runtime.FittedModel;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VectorLabelsTest {
    private final GaussianProcessRegressor regressor = new GaussianProcessRegressor()
            .setExpert("leg")
            .setTimeCol("t")
            .setExpertOptions("rank=2")
            .setVarianceCol("variance");

    private static Dataset<Row> rows(String second) {
        Dataset<Row> arrays = TestSpark.session()
                .range(0, 90, 1, 2)
                .selectExpr("id as t", "array(sin(id / 3) + hash(id) / 2e10, " + second + ") as label");
        return arrays.withColumn("label", functions.array_to_vector(arrays.col("label")));
    }

    @Test
    void aVectorLabelGivesVectorPredictionsAfterSavingToo(@TempDir Path folder) throws IOException {
        Dataset<Row> rows = rows("if(id < 60, 50 + 10 * cos(id / 3) + hash(-id) / 2e9, double('NaN'))");
        regressor.fit(rows).save(folder + "/model");

        Dataset<Row> scored =
                GaussianProcessRegressionModel.load(folder + "/model").transform(rows);

        Row row = scored.filter("t = 75").first();
        assertThat(row.<Vector>getAs("prediction").toArray())
                .containsExactly(new double[] {Math.sin(25), 50 + 10 * Math.cos(25)}, within(0.7));
        assertThat(row.<Vector>getAs("variance").size()).isEqualTo(2);
        assertThat(scored.schema().simpleString())
                .isEqualTo(regressor.transformSchema(rows.schema()).simpleString());
    }

    @Test
    void refusesALabelWithoutValuesOrATime() {
        assertThatThrownBy(() -> regressor.fit(rows("double('NaN')"))).hasMessageContaining("NaN in all of them");
        assertThatThrownBy(() -> regressor.setTimeCol("").fit(rows("1"))).hasMessageContaining("needs timeCol");
    }

    @ParameterizedTest
    @ValueSource(strings = {"leg", "kalman"})
    void allLabelsAtOnceEqualEachAloneAlsoWhenTheModelStaysOnExecutors(String expert) {
        Dataset<Row> rows = rows("50 + 10 * cos(id / 3) + hash(-id) / 2e9");
        regressor.setExpert(expert).setMaxExpertRows(60).setQuantilesCol("quantiles");
        if (expert.equals("kalman")) {
            regressor.setExpertOptions().setComponentsCol("parts");
        }
        GaussianProcessRegressionModel small = regressor.fit(rows);
        Row together = small.transform(rows).filter("t = 75").first();
        Row alone = small.transform(rows.selectExpr("t", "'0001' as label_name"))
                .filter("t = 75")
                .first();
        assertThat(together.<Vector>getAs("prediction").apply(1))
                .isCloseTo(alone.<Double>getAs("prediction"), within(1e-9));
        assertThat(together.<Vector>getList(together.fieldIndex("quantiles"))
                        .get(1)
                        .toArray())
                .containsExactly(alone.<Vector>getAs("quantiles").toArray(), within(1e-9));
        TestSpark.session().conf().set(FittedModel.DRIVER_LIMIT_SETTING, "1");
        try {
            assertThat(regressor
                            .fit(rows)
                            .transform(rows)
                            .filter("t = 75")
                            .first()
                            .<Vector>getAs("variance")
                            .toArray())
                    .containsExactly(together.<Vector>getAs("variance").toArray(), within(1e-9));
        } finally {
            TestSpark.session().conf().unset(FittedModel.DRIVER_LIMIT_SETTING);
        }
    }
}
