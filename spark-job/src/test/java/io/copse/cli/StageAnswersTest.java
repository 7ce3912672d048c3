package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.scorer.ClassPrediction;
import io.copse.scorer.Scorer;
import io.copse.spark.GaussianProcessClassificationModel;
import io.copse.spark.GaussianProcessClassifier;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A classifier's stage means the same to the rest of MLlib, and outside Spark. */
class StageAnswersTest {
    private final Dataset<Row> rows = TestSpark.waves(200, 1)
            .selectExpr("z", "features", "double(label > 10.9) as label", "double(z < 0.5) as w", "x");

    @Test
    void thresholdsHoldInTheCommandLineAndTheScorer(@TempDir Path folder) throws IOException {
        GaussianProcessClassificationModel model = new GaussianProcessClassifier()
                .setExpert("tree")
                .setInputCols("z")
                .fit(rows);
        model.setThresholds(new double[] {0.99, 0.01});
        model.save(folder + "/model");
        Files.writeString(folder.resolve("rows.csv"), "z,label\n0.5,1\n");
        ClassPrediction answer = Scorer.load(folder.resolve("model")).classify(Map.of("z", 0.5));

        assertThat(List.of(answer.likeliest(), answer.prediction())).containsExactly("0", "1");
        assertThat(model.scorer().classify(Map.of("z", 0.5)).prediction()).isEqualTo("1");
        assertThat(Run.in(folder, "predict --model @model --input @rows.csv --output -")
                        .column("prediction"))
                .containsExactly(1);
        assertThat(Run.in(folder, "evaluate --model @model --input @rows.csv --json")
                        .out())
                .contains("\"accuracy\":1.0");
    }

    @Test
    void thePredictionIsNominalAndTheUncertaintyOneThatAProbabilityCanHave() {
        Dataset<Row> scored = new GaussianProcessClassifier()
                .setExpert("tree")
                .setInputCols("x")
                .fit(rows)
                .transform(rows.selectExpr("3 * x - 6 as x"));

        assertThat(((NominalAttribute) Attribute.fromStructField(scored.schema().apply("prediction")))
                        .getNumValues()
                        .get())
                .isEqualTo(2);
        assertThat(scored.collectAsList()).allSatisfy(row -> {
            double share = row.<Vector>getAs("probability").apply(1);
            assertThat(row.<Double>getAs("uncertainty")).isBetween(0.0, Math.sqrt(share * (1 - share)) + 1e-12);
        });
    }

    @Test
    void oneAgainstTheRestPassesTheWeightsOn() {
        OneVsRest each = new OneVsRest()
                .setClassifier(new GaussianProcessClassifier().setExpert("tree"))
                .setWeightCol("w");

        assertThat(((GaussianProcessClassificationModel) each.fit(rows).models()[0])
                        .summary()
                        .rows())
                .isEqualTo(rows.where("w > 0").count());
    }
}
