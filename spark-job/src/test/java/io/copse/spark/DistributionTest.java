package io.copse.spark;

import static io.copse.spark.TestSpark.answers;
import static io.copse.spark.TestSpark.waves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.spark.runtime.FittedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Copse asks of Spark, and what it leaves behind. */
class DistributionTest {
    private static final SparkSession SPARK = TestSpark.session();
    private static final JavaSparkContext CONTEXT = JavaSparkContext.fromSparkContext(SPARK.sparkContext());
    private static final Dataset<Row> TRAIN = waves(5000, 1);
    private static final Dataset<Row> TEST = waves(200, 2);

    @TempDir
    Path folder;

    /** Tiny cells make several shards out of few rows. */
    private final GaussianProcessRegressor regressor = new GaussianProcessRegressor()
            .setExpert("tree")
            .setInputCols("x", "kind")
            .setMaxExpertRows(2)
            .setExpertOptions("members=1");

    @AfterEach
    void restoreTheDriverLimit() {
        SPARK.conf().unset(FittedModel.DRIVER_LIMIT_SETTING);
    }

    @Test
    void aModelOnTheExecutorsGivesTheSameNumbersAndFiles() throws IOException {
        GaussianProcessRegressionModel small = regressor.fit(TRAIN);
        small.save(folder + "/small");
        List<Row> expected = answers(small, TEST);

        SPARK.conf().set(FittedModel.DRIVER_LIMIT_SETTING, "1k");
        GaussianProcessRegressionModel large = regressor.fit(TRAIN);
        assertThat(large.transform(TEST).queryExecution().analyzed().toString()).contains("RepartitionByExpression");
        assertThat(answers(large, TEST)).isEqualTo(expected);
        assertThat(large.transform(TEST.limit(0)).count()).isZero();
        large.save(folder + "/large");
        assertThat(folder.resolve("large/shards/000002.bin"))
                .hasSameBinaryContentAs(folder.resolve("small/shards/000002.bin"));
        large.unpersist();
        java.util.Map<String, Object> row = java.util.Map.of("x", 1, "kind", "oak");
        assertThat(large.scorer().predict(row).mean())
                .isEqualTo(small.scorer().predict(row).mean());

        GaussianProcessRegressionModel loaded = GaussianProcessRegressionModel.load(folder + "/large");
        loaded.write().overwrite().save(folder + "/large");
        assertThat(answers(loaded, TEST)).isEqualTo(expected);

        Path shard = folder.resolve("large/shards/000001.bin");
        Files.write(shard, new byte[(int) Files.size(shard)]);
        assertThatThrownBy(() -> GaussianProcessRegressionModel.load(folder + "/large"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("000001.bin does not match its checksum");
    }

    @Test
    void aFitReadsItsInputOnceDescribesItsJobsAndLeavesNothingCached() {
        LongAccumulator reads = SPARK.sparkContext().longAccumulator();
        Dataset<Row> counted = TRAIN.filter((FilterFunction<Row>) row -> {
            reads.add(1);
            return org.apache.spark.TaskContext.get()
                    .getLocalProperty("spark.job.description")
                    .startsWith("Copse: ");
        });
        Set<Integer> cachedBefore = new TreeSet<>(CONTEXT.getPersistentRDDs().keySet());
        CONTEXT.setJobDescription("the user's own");
        assertThat(regressor.fit(counted).summary().rows()).isEqualTo(5000);
        assertThat(reads.value()).isEqualTo(5000);
        assertThat(cachedBefore)
                .containsAll(new ArrayList<>(CONTEXT.getPersistentRDDs().keySet()));
        assertThat(CONTEXT.getLocalProperty("spark.job.description")).isEqualTo("the user's own");
    }

    @Test
    void anInputThatDiffersOnEveryReadingStillFits() {
        Dataset<Row> fickle = TRAIN.filter((FilterFunction<Row>) row -> Math.random() < 0.5);
        assertThat(regressor.fit(fickle).summary().rows()).isBetween(2000L, 3000L);
    }

    @Test
    void transformWorksOnAStream() throws Exception {
        GaussianProcessRegressionModel model = new GaussianProcessRegressor().fit(TEST);
        List<Row> expected = answers(model, TEST);
        TEST.write().parquet(folder + "/arrivals");
        List<Row> scored = new java.util.concurrent.CopyOnWriteArrayList<>();
        StreamingQuery query = model.transform(
                        SPARK.readStream().schema(TEST.schema()).parquet(folder + "/arrivals"))
                .select("id", "prediction", "variance")
                .writeStream()
                .foreachBatch((VoidFunction2<Dataset<Row>, Long>) (batch, id) -> scored.addAll(batch.collectAsList()))
                .start();
        try {
            query.processAllAvailable();
        } finally {
            query.stop();
        }
        assertThat(scored).containsExactlyInAnyOrderElementsOf(expected);
    }
}
