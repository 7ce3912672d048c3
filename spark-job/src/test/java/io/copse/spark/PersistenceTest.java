package io.copse.spark;

import static io.copse.spark.TestSpark.answers;
import static io.copse.spark.TestSpark.waves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.api.GaussianProcess;
import io.copse.api.Params;
import io.copse.api.Table;
import io.copse.scorer.Prediction;
import io.copse.scorer.Scorer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PersistenceTest {
    private static final Dataset<Row> ROWS = waves(200, 1);

    @TempDir
    Path folder;

    private final GaussianProcessRegressor regressor = new GaussianProcessRegressor()
            .setInputCols("x", "kind")
            .setSeed(1L << 40)
            .setQuantileProbabilities(0.2, 0.8)
            .setVarianceCol("variance");

    @Test
    void pipelinesSaveAndLoadBeforeAndAfterFitting() throws IOException {
        new Pipeline().setStages(new PipelineStage[] {regressor}).save(folder + "/unfitted");
        PipelineModel fitted = Pipeline.load(folder + "/unfitted").fit(ROWS);
        fitted.save(folder + "/fitted");
        GaussianProcessRegressionModel before = (GaussianProcessRegressionModel) fitted.stages()[0];
        GaussianProcessRegressionModel after = (GaussianProcessRegressionModel)
                PipelineModel.load(folder + "/fitted").stages()[0];
        assertThat(after.uid()).isEqualTo(regressor.uid());
        assertThat(after.getSeed()).isEqualTo(1L << 40);
        assertThat(after.getQuantileProbabilities()).containsExactly(0.2, 0.8);
        assertThat(after.isSet(after.fusion())).isFalse();
        assertThat(after.summary()).hasToString(before.summary().toString());
        assertThat(answers(after, ROWS)).isEqualTo(answers(before, ROWS));
    }

    @Test
    void theScorerGivesTheNumbersOfTransform() throws IOException {
        GaussianProcessRegressionModel model = regressor.fit(ROWS);
        model.save(folder.resolve("a model").toUri().toString().replace("%20", " "));
        Scorer scorer = Scorer.load(folder.resolve("a model"));
        List<Row> scored = model.transform(waves(30, 2)).collectAsList();
        for (Row row : scored) {
            var single = scorer.predict(Map.of("x", row.getAs("x"), "kind", row.getAs("kind")));
            assertThat(single.mean()).isCloseTo(row.getAs("prediction"), within(1e-10));
            assertThat(single.variance()).isCloseTo(row.getAs("variance"), within(1e-10));
        }
    }

    @Test
    void theJavaApiFitsTheSameModelAndEachOpensTheOthers() throws IOException {
        Table table = Table.ofRows(ROWS.collectAsList().stream()
                .map(row -> Map.<String, Object>of(
                        "x", row.getAs("x"), "kind", row.getAs("kind"), "label", row.getAs("label")))
                .toList());
        GaussianProcess plain = GaussianProcess.fit(
                table, Params.label("label").features("x", "kind").seed(regressor.getSeed()));
        plain.save(folder.resolve("plain"));
        GaussianProcessRegressionModel stage = regressor.fit(ROWS);
        stage.save(folder + "/stage");

        assertThat(answers(GaussianProcessRegressionModel.load(folder + "/plain"), ROWS))
                .isEqualTo(answers(stage, ROWS));
        assertThat(GaussianProcess.load(folder.resolve("stage")).predict(table))
                .map(Prediction::mean)
                .isEqualTo(plain.predict(table).stream().map(Prediction::mean).toList());
    }

    @Test
    void aModelIsReplacedOnlyOnRequest() throws IOException {
        GaussianProcessRegressionModel model = regressor.fit(ROWS);
        String path = folder + "/model";
        model.save(path);
        model.setPredictionCol("guess");
        assertThatThrownBy(() -> model.save(path)).isInstanceOf(IOException.class);
        assertThat(GaussianProcessRegressionModel.load(path).getPredictionCol()).isEqualTo("prediction");
        model.write().overwrite().save(path);
        assertThat(GaussianProcessRegressionModel.load(path).getPredictionCol()).isEqualTo("guess");
    }

    @Test
    void credentialsSetOnTheSessionReachAnObjectStore() throws IOException {
        GaussianProcessRegressionModel model = regressor.setExpert("tree").fit(ROWS);
        String path = "store://bucket" + folder + "/model";
        MockObjectStore.SETTINGS.forEach(TestSpark.session().conf()::set);
        try {
            model.save(path);
            GaussianProcessRegressionModel onExecutors = AppendedColumnsTest.loadOnExecutors(path);
            onExecutors.write().overwrite().save(path);
            assertThat(answers(GaussianProcessRegressionModel.load(path), ROWS)).isEqualTo(answers(model, ROWS));
            TestSpark.session().conf().unset("fs.store.key");
            assertThatThrownBy(() -> GaussianProcessRegressionModel.load(path)).hasMessageContaining("no credentials");
        } finally {
            MockObjectStore.SETTINGS.keySet().forEach(TestSpark.session().conf()::unset);
        }
    }

    @Test
    void aLargeModelSaysThatItsFolderWasReplaced() throws IOException {
        regressor.setExpert("tree").fit(ROWS).save(folder + "/model");
        GaussianProcessRegressionModel loaded = AppendedColumnsTest.loadOnExecutors(folder + "/model");
        regressor.fit(waves(50, 2)).write().overwrite().save(folder + "/model");
        loaded.unpersist();
        assertThatThrownBy(() -> answers(loaded, ROWS))
                .hasMessageContaining("was replaced after it was loaded")
                .hasMessageNotContaining("Restore it");
    }

    @Test
    void connectsCacheIsOnTheDriversDiskWhateverTheDefaultFileSystem() throws IOException {
        regressor.setExpert("tree").fit(ROWS).save(folder + "/model");
        GaussianProcessRegressionModel model = AppendedColumnsTest.loadOnExecutors(folder + "/model");
        GaussianProcessRegressionModel cached;
        TestSpark.session().conf().set("fs.defaultFS", "absent://bucket/");
        try {
            ((ModelWriter) model.write()).saveToLocal(folder + "/cache");
            cached = ((ModelReader<GaussianProcessRegressionModel>) GaussianProcessRegressionModel.read())
                    .loadFromLocal(folder + "/cache");
        } finally {
            TestSpark.session().conf().unset("fs.defaultFS");
        }
        assertThat(answers(cached, ROWS)).isEqualTo(answers(model, ROWS));
    }

    @Test
    void aForecastKeepsTimesWithoutAZone() throws IOException {
        TestSpark.session().conf().set("spark.sql.session.timeZone", "America/New_York");
        try {
            Dataset<Row> hours = TestSpark.session()
                    .range(24)
                    .selectExpr(
                            "timestamp_ntz'2024-01-01 00:00' + make_dt_interval(0, int(id)) as t", "sin(id) as label");
            new GaussianProcessRegressor()
                    .setTimeCol("t")
                    .setKernel("matern32")
                    .fit(hours)
                    .save(folder + "/model");
            Dataset<Row> forecast =
                    GaussianProcessRegressionModel.load(folder + "/model").forecast("1h");
            assertThat(forecast.first().<Object>getAs("t")).isEqualTo(LocalDateTime.of(2024, 1, 2, 0, 0));
        } finally {
            TestSpark.session().conf().unset("spark.sql.session.timeZone");
        }
    }
}
