package io.copse.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.input_file_name;
import static org.assertj.core.api.Assertions.assertThat;

import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.Scoring;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What MLlib's own stage keeps of its input, Copse must keep: broadcast, and where it can also shard by shard. */
class AppendedColumnsTest {
    @TempDir
    static Path folder;

    private static Transformer linear;
    private static GaussianProcessRegressionModel small;
    private static GaussianProcessRegressionModel large;

    @BeforeAll
    static void fit() throws IOException {
        Dataset<Row> rows = TestSpark.waves(200, 1);
        rows.write().partitionBy("kind").parquet(folder + "/rows");
        // Not by fit, which sends classes that Kryo does not know.
        linear = new LinearRegressionModel("linear", Vectors.dense(1, 0), 10);
        small = new GaussianProcessRegressor()
                .setExpert("tree")
                .setExpertOptions("members=2")
                .setVarianceCol("variance")
                .fit(rows);
        small.save(folder + "/model");
        large = loadOnExecutors(folder + "/model");
    }

    static GaussianProcessRegressionModel loadOnExecutors(String path) {
        TestSpark.session().conf().set(FittedModel.DRIVER_LIMIT_SETTING, "1");
        try {
            return GaussianProcessRegressionModel.load(path);
        } finally {
            TestSpark.session().conf().unset(FittedModel.DRIVER_LIMIT_SETTING);
        }
    }

    @AfterEach
    void reset() {
        TestSpark.session().conf().unset(Scoring.RELAY_LIMIT_SETTING);
        TestSpark.session().conf().unset(Scoring.BATCH_SETTING);
    }

    static Stream<Named<Transformer>> inPlace() {
        return Stream.of(Named.of("LinearRegression", linear), Named.of("broadcast", small));
    }

    static Stream<Named<Transformer>> all() {
        return Stream.concat(inPlace(), Stream.of(Named.of("by shard", large)));
    }

    private static Dataset<Row> stored() {
        return TestSpark.session().read().parquet(folder + "/rows");
    }

    @ParameterizedTest
    @MethodSource("all")
    void columnsKeepTheirIdentityAndAliases(Transformer model) {
        Dataset<Row> rows = stored();
        assertThat(model.transform(rows).select(rows.col("id")).distinct().count())
                .isEqualTo(200);
        assertThat(model.transform(rows.as("given"))
                        .select("given.id", "prediction")
                        .collectAsList())
                .hasSize(200);
        assertThat(model.transform(rows)
                        .select("_metadata.file_name", "prediction")
                        .first()
                        .getString(0))
                .endsWith(".parquet");
    }

    @ParameterizedTest
    @MethodSource("inPlace")
    void rowsStayWithTheirFile(Transformer model) {
        assertThat(model.transform(stored())
                        .select(input_file_name(), col("prediction"))
                        .first()
                        .getString(0))
                .endsWith(".parquet");
    }

    @ParameterizedTest
    @MethodSource("all")
    void partitionsAndColumnsArePruned(Transformer model) {
        String plan = model.transform(stored())
                .filter("kind = 'oak'")
                .select("prediction")
                .queryExecution()
                .optimizedPlan()
                .toString();
        assertThat(plan.lines()
                        .filter(line -> line.contains("Filter"))
                        .findFirst()
                        .orElseThrow())
                .contains("oak");
        List<String> lines = plan.lines().toList();
        assertThat(lines.get(lines.size() - 2)).contains("Filter");
        assertThat(model.transform(stored())
                        .select("prediction")
                        .queryExecution()
                        .executedPlan()
                        .toString())
                .contains("ReadSchema: struct<features:")
                .doesNotContain("label#");
    }

    @ParameterizedTest
    @MethodSource("all")
    void aCollationIsKept(Transformer model) {
        Assumptions.assumeFalse(TestSpark.session().version().startsWith("3."), "Spark 3 has no collations");
        Dataset<Row> rows = stored().selectExpr("features", "collate(if(id % 2 = 0, 'A', 'a'), 'UTF8_LCASE') as tag");
        assertThat(model.transform(rows).filter("tag = 'a'").collectAsList()).hasSize(200);
    }

    @ParameterizedTest
    @MethodSource("all")
    void oddStringsAndDatesAreUntouched(Transformer model) {
        Dataset<Row> rows = stored().selectExpr(
                        "features",
                        "string(unhex(if(id < 0, '', 'FF80'))) as text",
                        "date_add(date'1582-10-10', int(id / 1000)) as day");
        assertThat(model.transform(rows)
                        .selectExpr("hex(text)", "string(day)", "prediction > 0")
                        .distinct()
                        .collectAsList())
                .containsExactly(RowFactory.create("FF80", "1582-10-10", true));
    }

    @Test
    void allOutputsComeFromOneCallAndAFilterWaitsForTheShuffle() {
        assertThat(small.transform(stored()).queryExecution().optimizedPlan().toString())
                .containsOnlyOnce("copse(");
        String plan = large.transform(stored())
                .filter("prediction > 10")
                .queryExecution()
                .optimizedPlan()
                .toString();
        assertThat(plan.lastIndexOf("copse(")).isBetween(0, plan.indexOf("RepartitionByExpression"));
    }

    @Test
    void everyPathGivesTheSameNumbers() {
        List<Row> expected = TestSpark.answers(small, stored());
        assertThat(TestSpark.answers(large, stored())).isEqualTo(expected);
        TestSpark.session().conf().set(Scoring.RELAY_LIMIT_SETTING, "1");
        assertThat(large.transform(stored()).queryExecution().analyzed().toString())
                .contains("CoGroup");
        assertThat(TestSpark.answers(large, stored())).isEqualTo(expected);
    }

    @Test
    void anArrayServesAsFeatures() {
        Dataset<Row> arrays = stored().withColumn("features", functions.array(col("x"), col("z")));
        assertThat(TestSpark.answers(small, arrays)).isEqualTo(TestSpark.answers(small, stored()));
        assertThat(TestSpark.answers(((GaussianProcessRegressor) small.parent()).fit(arrays), arrays))
                .isEqualTo(TestSpark.answers(small, stored()));
    }

    @Test
    void batchesGiveTheColumnFunctionsAnswers() {
        Dataset<Row> byColumn = small.transform(stored());
        TestSpark.session().conf().set(Scoring.BATCH_SETTING, true);
        Dataset<Row> inBatches = small.transform(stored());

        assertThat(inBatches.queryExecution().analyzed().toString()).doesNotContain("copse_answer");
        assertThat(byColumn.queryExecution().analyzed().toString()).contains("copse_answer");
        assertThat(inBatches.collectAsList()).containsExactlyInAnyOrderElementsOf(byColumn.collectAsList());
    }
}
