package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.copse.kernels.data.Vectors;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmulatorCommandsTest {
    private static final String TRAIN = "train --input @runs.csv --expert emulator ";

    @TempDir
    static Path folder;

    @BeforeAll
    static void train() throws IOException {
        List<String> lines = new ArrayList<>(List.of("y2,x,y10,y1"));
        for (int run = 0; run < 20; run++) {
            double x = run / 8.0;
            lines.add(Math.sin(x) + "," + x + "," + 100 * Math.cos(x) + "," + (run == 3 ? "" : x * x));
        }
        Files.write(folder.resolve("runs.csv"), lines);
        Files.write(
                folder.resolve("new.csv"),
                List.of("y2,x,y10,y1", Math.sin(1.3) + ",1.3," + 100 * Math.cos(1.3) + ",1.69"));
        Run.in(folder, TRAIN + "--label y* --model @model").succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --master local[2]"})
    void predictsEveryLabelWithoutRepeatingTheirColumns(String master) {
        TestSpark.session();
        Run run = Run.in(folder, "predict --model @model --input @new.csv --output -" + master)
                .succeeded();

        assertThat(run.out()).startsWith("x,label_name,prediction,").contains("\n1.3,y1,", "\n1.3,y10,");
        assertThat(run.column("prediction"))
                .containsExactly(new double[] {1.69, 100 * Math.cos(1.3), Math.sin(1.3)}, within(0.01));
    }

    @Test
    void aVectorIsTheSameLabelsToTheStageAndTheCommands() throws IOException {
        Dataset<Row> arrays = TestSpark.session()
                .range(0, 20, 1, 2)
                .selectExpr("id / 8 as x", "transform(sequence(0, 11), k -> k + sin(id / 8 + k)) as label");
        Dataset<Row> rows = arrays.withColumn("label", functions.array_to_vector(arrays.col("label")));
        rows.write().parquet(folder + "/runs.parquet");
        GaussianProcessRegressor regressor = new GaussianProcessRegressor()
                .setExpert("emulator")
                .setInputCols("x")
                .setExpertOptions("slice=5");
        Dataset<Row> staged = regressor.fit(rows).transform(rows);
        double[] expected =
                staged.filter("x = 0").first().<Vector>getAs("prediction").toArray();

        Run.in(folder, "train --input @runs.parquet --expert emulator --label label --model @vector")
                .succeeded();
        Run.in(folder, "predict --model @vector --input @runs.parquet --output @out.parquet")
                .succeeded();

        assertThat(expected).containsExactly(Vectors.of(12, k -> k + Math.sin(k)), within(1e-3));
        assertThat(staged.schema().simpleString())
                .isEqualTo(regressor.transformSchema(rows.schema()).simpleString());
        assertThat(GaussianProcessRegressionModel.load(folder + "/vector")
                        .transform(rows)
                        .filter("x = 0")
                        .first()
                        .<Vector>getAs("prediction")
                        .toArray())
                .containsExactly(expected, within(1e-4));
        assertThat(TestSpark.session().read().parquet(folder + "/out.parquet").columns())
                .startsWith("x", "label_name", "prediction");
        assertThat(new ObjectMapper()
                        .readTree(Run.in(folder, "evaluate --model @vector --input @runs.parquet --json")
                                .succeeded()
                                .out())
                        .at("/labels/0011/rmse")
                        .asDouble(1))
                .isLessThan(1e-3);
    }

    @Test
    void evaluatesEachLabelAndReports() {
        assertThat(Run.in(folder, "evaluate --model @model --input @new.csv --report @page.html")
                        .succeeded()
                        .out())
                .containsPattern("(?m)^y10 +1 ");
    }

    @Test
    void refusesLabelsThatAreAbsentOrHaveAnotherPart() {
        Run.in(folder, TRAIN + "--label z* --model @none").wasRefusedWith("no column like 'z*'");
        Run.in(folder, TRAIN + "--label y1,y2 --features x,y2 --model @none").wasRefusedWith("'y2' is the label");
        Run.in(folder, TRAIN + "--label y* --weight y1 --model @none").wasRefusedWith("Both --label and --weight");
    }
}
