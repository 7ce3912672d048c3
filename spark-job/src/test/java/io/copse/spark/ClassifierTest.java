package io.copse.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassifierTest {
    private static GaussianProcessClassificationModel model;

    /** The label is whether the sine is positive. */
    static Dataset<Row> twoClasses(Dataset<Row> waves) {
        return waves.withColumn("label", functions.expr("double(label > 10)"));
    }

    private static GaussianProcessClassifier classifier() {
        return new GaussianProcessClassifier().setExpert("tree").setExpertOptions("members=4");
    }

    private static List<Row> answers(GaussianProcessClassificationModel fitted, Dataset<Row> rows) {
        return fitted.transform(rows)
                .orderBy("id")
                .select("prediction", "probability", "rawPrediction", "uncertainty")
                .collectAsList();
    }

    @BeforeAll
    static void fit() {
        model = new GaussianProcessClassifier().fit(twoClasses(TestSpark.waves(300, 1)));
    }

    @Test
    void sparksEvaluatorsScoreIt() {
        Dataset<Row> scored = model.transform(twoClasses(TestSpark.waves(300, 2)));
        assertThat(new BinaryClassificationEvaluator().evaluate(scored)).isGreaterThan(0.97);
        assertThat(new MulticlassClassificationEvaluator()
                        .setMetricName("logLoss")
                        .evaluate(scored))
                .isLessThan(0.2);
        Row first = scored.first();
        assertThat(model.predictProbability(first.getAs("features")).toArray())
                .containsExactly(first.<Vector>getAs("probability").toArray(), within(1e-12));
        assertThat(model.predict(first.getAs("features"))).isEqualTo(first.<Double>getAs("prediction"));
    }

    @Test
    void contributionsSumToTheLogOdds() {
        Row row = model.copy(ParamMap.empty())
                .setContributionsCol("why")
                .transform(TestSpark.waves(2, 2))
                .first();
        Vector raw = row.getAs("rawPrediction");

        assertThat(Arrays.stream(row.<Vector>getAs("why").toArray()).sum())
                .isCloseTo(raw.apply(1) - raw.apply(0), within(1e-9));
    }

    @Test
    void thresholdsMoveThePrediction() {
        Dataset<Row> rows = TestSpark.waves(200, 2);
        GaussianProcessClassificationModel wary = model.copy(ParamMap.empty()).setThresholds(new double[] {0.01, 0.99});
        assertThat(answers(wary, rows))
                .allMatch(
                        row -> (row.getDouble(0) == 1) == (row.<Vector>getAs(1).apply(1) > 0.99));
        assertThatThrownBy(() -> wary.setThresholds(new double[] {1, 1, 1}).transform(rows))
                .hasMessageContainingAll("thresholds", "numClasses=2");
    }

    @Test
    void weightsCountAndAClassWithoutRowsIsNeverPredicted() {
        Dataset<Row> coins =
                TestSpark.waves(400, 1).selectExpr("id", "features", "2 * (id % 2) as label", "1 + 3 * (id % 2) as w");
        GaussianProcessClassificationModel weighted =
                classifier().setWeightCol("w").fit(coins);
        List<Row> answers = answers(weighted, TestSpark.waves(100, 2));
        assertThat(weighted.numClasses()).isEqualTo(3);
        assertThat(answers).allMatch(row -> row.<Vector>getAs(1).apply(1) == 0);
        assertThat(answers.stream()
                        .mapToDouble(row -> row.<Vector>getAs(1).apply(2))
                        .average()
                        .orElseThrow())
                .isCloseTo(0.8, within(0.05));
    }

    @Test
    void crossValidationSavesAndLoads(@TempDir Path folder) throws IOException {
        GaussianProcessClassifier classifier = classifier();
        Dataset<Row> rows = twoClasses(TestSpark.waves(150, 1));
        CrossValidatorModel chosen = new CrossValidator()
                .setEstimator(classifier)
                .setEvaluator(new MulticlassClassificationEvaluator())
                .setEstimatorParamMaps(new ParamGridBuilder().build())
                .setNumFolds(2)
                .fit(rows);
        chosen.save(folder + "/model");
        assertThat(answers(
                        (GaussianProcessClassificationModel)
                                CrossValidatorModel.load(folder + "/model").bestModel(),
                        rows))
                .isEqualTo(answers((GaussianProcessClassificationModel) chosen.bestModel(), rows));
        assertThatThrownBy(() -> GaussianProcessRegressionModel.load(folder + "/model/bestModel"))
                .hasMessageContaining("GaussianProcessClassificationModel");
    }

    @Test
    void aStreamIsClassifiedAsABatchIs(@TempDir Path folder) throws Exception {
        Dataset<Row> rows = TestSpark.waves(40, 2).select("id", "features");
        rows.write().parquet(folder + "/in");
        List<Row> streamed = new CopyOnWriteArrayList<>();
        model.transform(TestSpark.session().readStream().schema(rows.schema()).parquet(folder + "/in"))
                .writeStream()
                .option("checkpointLocation", folder + "/checkpoint")
                .foreachBatch((Dataset<Row> batch, Long id) -> {
                    streamed.addAll(batch.orderBy("id")
                            .select("prediction", "probability", "rawPrediction", "uncertainty")
                            .collectAsList());
                })
                .trigger(Trigger.AvailableNow())
                .start()
                .awaitTermination();
        assertThat(streamed).isEqualTo(answers(model, rows));
    }

    @Test
    void offersOnlyTheExpertsThatClassify() {
        assertThatThrownBy(() -> new GaussianProcessClassifier().setExpert("kalman"))
                .hasMessageContainingAll("expert", "kalman", "boosted")
                .hasMessageNotContaining("lattice");
    }

    @Test
    void labelsMustBeNumberedClasses() {
        assertThatThrownBy(() -> classifier().setLabelCol("kind").fit(TestSpark.waves(30, 1)))
                .hasMessageContainingAll("'kind'", "StringIndexer");
        assertThatThrownBy(() -> classifier().fit(TestSpark.waves(30, 1)))
                .hasMessageContainingAll("'label'", "numbered from 0");
    }
}
