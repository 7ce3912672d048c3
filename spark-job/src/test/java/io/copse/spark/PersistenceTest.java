package io.copse.spark;

import static io.copse.spark.TestSpark.answers;
import static io.copse.spark.TestSpark.waves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.scorer.Scorer;
import java.io.IOException;
import java.nio.file.Path;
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
}
