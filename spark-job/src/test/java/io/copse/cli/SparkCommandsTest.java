package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import io.copse.spark.MockObjectStore;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.Metadata;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on Spark must give what they give without it. */
class SparkCommandsTest {
    private static final String ON_SPARK = " --master local[2]";

    @TempDir
    static Path folder;

    private static SparkSession spark;
    private static Dataset<Row> rows;
    private static Run expected;

    @BeforeAll
    static void trainWithoutSpark() throws IOException {
        spark = TestSpark.session();
        rows = spark.read()
                .option("header", true)
                .schema("id string, x double, kind string, y double")
                .csv(Run.writeRows(folder.resolve("rows.csv"), 300, 1).toString());
        run("train --input @rows.csv --label y --model @model --expert tree");
        expected = run("predict --model @model --input @rows.csv --output -");
    }

    @Test
    void trainingPredictingAndEvaluatingAgree() {
        String address = folder.resolve("rows.csv").toUri().toString();

        run("train --input " + address + " --label y --model @spark --expert tree");

        assertThat(run("predict --model @spark --input @rows.csv --output -" + ON_SPARK)
                        .out())
                .isEqualTo(expected.out());
        assertThat(run("evaluate --model @spark --input @rows.csv --report @report.html" + ON_SPARK)
                        .out())
                .isEqualTo(run("evaluate --model @model --input @rows.csv").out());
    }

    @Test
    void explanationsAgreeInFilesAndStages() throws IOException {
        Files.writeString(folder.resolve("two.csv"), "x,kind\n1.5,high\n3,new\n");
        String predict =
                "predict --model @model --input @two.csv --explain --explain-interval --similar-rows --output ";
        Run local = run(predict + "-");
        run(predict + "@why.parquet");
        Dataset<Row> written = spark.read().parquet(path("why.parquet")).orderBy("x");
        Row staged = GaussianProcessRegressionModel.load(path("model"))
                .setContributionsCol("why")
                .setUnfamiliarCol("odd")
                .setNoiseShareCol("noise")
                .transform(written.select("x", "kind"))
                .collectAsList()
                .get(1);
        double[] parts = Stream.of("contribution_x", "contribution_kind", "baseline")
                .mapToDouble(name -> local.column(name)[1])
                .toArray();

        assertThat(Arrays.stream(parts).sum()).isCloseTo(local.column("prediction")[1], within(1e-9));
        assertThat(local.column("contribution_kind")[0]).isCloseTo(1, within(0.2));
        assertThat(local.out()).contains(",kind,\"x=");
        assertThat(staged.<Vector>getAs("why").toArray()).containsExactly(parts, within(1e-9));
        assertThat(staged.<Double>getAs("noise")).isEqualTo(local.column("noise_share")[1]);
        assertThat(staged.<String>getAs("odd")).isEqualTo("kind");
        assertThat(written.select("unfamiliar_feature").as(Encoders.STRING()).collectAsList())
                .containsExactly("", "kind");
    }

    @Test
    void parquetGoesInAndComesOut() {
        rows.write().parquet(path("rows.parquet"));

        run("train --input @rows.parquet --label y --model @parquet --expert tree");
        run("predict --model @parquet --input @rows.parquet --output @out.parquet");

        Dataset<Row> written = spark.read().parquet(path("out.parquet")).orderBy("id");
        assertThat(written.columns())
                .containsExactly("id", "x", "kind", "y", "prediction", "variance", "lower", "upper");
        assertThat(predictions(written)).containsExactly(expected.column("prediction"));
        Run.in(folder, "predict --model @model --input @rows.csv --output @out.parquet")
                .wasRefusedWith("--overwrite");
        run("predict --model @model --input @rows.csv --output @out.parquet --overwrite");
        assertThat(spark.read()
                        .parquet(path("out.parquet"))
                        .orderBy("id")
                        .head()
                        .get(0))
                .isEqualTo("00000");
    }

    @Test
    void anObjectStoresOutputsAreReplacedByASecondRun() throws IOException {
        String store = "store://bucket" + folder + "/store";
        Files.createDirectory(folder.resolve("store"));
        MockObjectStore.SETTINGS.forEach(spark.sparkContext().hadoopConfiguration()::set);
        try {
            for (int round = 0; round < 2; round++) {
                run("train --input @rows.csv --label y --expert tree --overwrite --model " + store + "/model");
                run("predict --model " + store + "/model --input @rows.csv --output " + store + "/out.csv");
                run("predict --model " + store + "/model --input @rows.csv --overwrite --output " + store
                        + "/out.parquet");
            }
        } finally {
            MockObjectStore.SETTINGS.keySet().forEach(spark.sparkContext().hadoopConfiguration()::unset);
        }
        assertThat(folder.resolve("store/out.csv")).hasContent(expected.out());
        assertThat(folder.resolve("store").toFile().list())
                .containsExactlyInAnyOrder("model", "out.csv", "out.parquet");
    }

    @Test
    void theStageLoadsWhatTheCommandLineSaved() {
        Dataset<Row> scored = GaussianProcessRegressionModel.load(path("model")).transform(rows);

        assertThat(predictions(scored)).containsExactly(expected.column("prediction"));
    }

    @Test
    void aModelOfVectorsPredictsFromVectorsOrFromTheirColumns() throws IOException {
        Dataset<Row> vectors = new VectorAssembler()
                .setInputCols(new String[] {"x"})
                .setOutputCol("features")
                .transform(rows)
                .select("features", "y");
        vectors.withMetadata("features", Metadata.empty()).write().parquet(path("vectors.parquet"));
        GaussianProcessRegressionModel model = new GaussianProcessRegressor()
                .setExpert("tree")
                .setLabelCol("y")
                .fit(vectors);
        model.save(path("staged"));

        run("train --input @vectors.parquet --features features --label y --model @vectors --expert tree");

        double[] wanted = predictions(model.transform(vectors));
        assertThat(run("predict --model @staged --input @rows.csv --output -").column("prediction"))
                .containsExactly(wanted);
        assertThat(run("predict --model @vectors --input @vectors.parquet --output -")
                        .column("prediction"))
                .containsExactly(wanted);
    }

    @Test
    void aFileOfManyRangesKeepsItsOrderWithAndWithoutLineBreaksInQuotes() throws IOException {
        for (String padding : List.of("note ".repeat(200), "\"" + "1,low\n".repeat(170) + "\"")) {
            List<String> lines = IntStream.range(0, 2500)
                    .mapToObj(row -> row == 0 ? "x,kind,note" : row / 500.0 + ",low," + padding)
                    .toList();
            Files.write(folder.resolve("long.csv"), lines);

            Run onSpark = run("predict --model @model --input @long.csv --output -" + ON_SPARK);

            assertThat(onSpark.out())
                    .isEqualTo(run("predict --model @model --input @long.csv --output -")
                            .out());
            assertThat(onSpark.err().contains("read by one task")).isEqualTo(padding.contains("\n"));
        }
    }

    @Test
    void aFaultFoundByATaskIsBadInput() throws IOException {
        Files.writeString(folder.resolve("ragged.csv"), "x,kind,y\n1,low,2\n2,low,3\n3,low\n");

        Run.in(folder, "train --input @ragged.csv --label y --model @none" + ON_SPARK)
                .wasRefusedWith("line 4");
    }

    private static double[] predictions(Dataset<Row> scored) {
        return scored.select("prediction").collectAsList().stream()
                .mapToDouble(row -> row.getDouble(0))
                .toArray();
    }

    private static String path(String name) {
        return folder.resolve(name).toString();
    }

    private static Run run(String arguments) {
        return Run.in(folder, arguments).succeeded();
    }
}
