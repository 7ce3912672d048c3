package io.copse.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.kernels.data.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.ml.feature.HashingTF;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextAndSparseColumnsTest {
    private static final int WIDTH = 100_000;

    @TempDir
    Path folder;

    private static GaussianProcessRegressor quick() {
        return new GaussianProcessRegressor().setExpert("boosted").setExpertOptions("stages=40");
    }

    private static double[] predictions(GaussianProcessRegressionModel model, Dataset<Row> rows) {
        return model.transform(rows).orderBy("id").collectAsList().stream()
                .mapToDouble(row -> row.<Double>getAs("prediction"))
                .toArray();
    }

    private static Dataset<Row> titles() {
        return TestSpark.session()
                .range(600)
                .selectExpr(
                        "id",
                        "2000 + id div 40 as year",
                        "concat('w', id % 7, ' v', id % 11, ' u', id % 13) as title",
                        "cast(id % 7 + id % 11 + id div 40 as double) as label");
    }

    @Test
    void textAndAnOrderNeedNoOtherColumnAndNoPartitioningChangesTheModel() throws IOException {
        GaussianProcessRegressor regressor = quick().setTextCols("TITLE")
                .setOrderedByCol("year")
                .setIncreasingCols("YEAR")
                .setSaveRows(false);
        GaussianProcessRegressionModel model =
                regressor.fit(titles().where("year < 2013").repartition(1));
        regressor
                .fit(titles().where("year < 2013").repartition(5))
                .write()
                .overwrite()
                .save(folder.toString());

        assertThat(model.summary().choices())
                .containsEntry("text", "title")
                .containsEntry("monotone effects", "the prediction never falls with year")
                .containsKeys("later rows", "saved rows");
        double[] predicted = predictions(model, titles());
        assertThat(predictions(GaussianProcessRegressionModel.load(folder.toString()), titles()))
                .containsExactly(predicted);
        assertThat(model.scorer()
                        .predict(Map.of("title", "w4 v5 u1", "year", 2014))
                        .mean())
                .isEqualTo(predicted[599]);
    }

    /** Dense, these rows would take 3 GB. */
    @Test
    void sparseVectorsFarWiderThanAnExpertTakesAreScreened() {
        Dataset<Row> words = TestSpark.session()
                .range(4000)
                .selectExpr(
                        "id",
                        "array(concat('a', id % 50), concat('b', id % 301), concat('c', id)) as words",
                        "cast(id % 50 as double) as label");
        Dataset<Row> rows = new HashingTF()
                .setInputCol("words")
                .setOutputCol("features")
                .setNumFeatures(WIDTH)
                .transform(words);

        GaussianProcessRegressionModel model = quick().fit(rows);

        assertThat(model.numFeatures()).isEqualTo(WIDTH);
        double[] errors = Vectors.plus(predictions(model, rows.where("id < 200")), -1, Vectors.of(200, id -> id % 50));
        assertThat(Math.sqrt(Vectors.dot(errors, errors) / 200)).isLessThan(2);
        assertThatThrownBy(
                        () -> new GaussianProcessRegressor().setExpert("forest").fit(rows))
                .hasMessageContaining("the limit is 10000");
    }
}
