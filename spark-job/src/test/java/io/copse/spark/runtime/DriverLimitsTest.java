package io.copse.spark.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Points;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What grows with the rows stays off the driver. */
class DriverLimitsTest {
    private static final int BYTES = 1 << 18;
    private static final String RESULT_LIMIT = "spark.driver.maxResultSize";

    @Test
    void onlyTheTotalOfAReductionReachesTheDriver() throws TimeoutException {
        SparkContext context = TestSpark.session().sparkContext();
        LongAdder sent = new LongAdder();
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd task) {
                sent.add(task.taskMetrics().resultSize());
            }
        };
        context.listenerBus().waitUntilEmpty();
        context.addSparkListener(listener);
        // The forty results together are ten times as large.
        context.conf().set(RESULT_LIMIT, "1m");
        try (SparkEngine engine = new SparkEngine(JavaSparkContext.fromSparkContext(context))) {
            byte[] total = engine.distribute(IntStream.range(0, 40).boxed().toList())
                    .reduce(
                            "Adding",
                            new byte[0],
                            item -> {
                                byte[] own = new byte[BYTES];
                                own[item] = 1;
                                return own;
                            },
                            DriverLimitsTest::added);
            context.listenerBus().waitUntilEmpty();
            assertThat(Arrays.copyOf(total, 40)).containsOnly(1);
            assertThat(sent.sum()).isBetween((long) BYTES, 2L * BYTES);
        } finally {
            context.conf().remove(RESULT_LIMIT);
            context.removeSparkListener(listener);
        }
    }

    private static byte[] added(byte[] one, byte[] other) {
        byte[] sum = Arrays.copyOf(one, BYTES);
        IntStream.range(0, other.length).forEach(at -> sum[at] = (byte) (sum[at] + other[at]));
        return sum;
    }

    @Test
    void localRowsAreScoredByTasksAndALargeModelComesBackToTheExecutors(@TempDir Path folder) throws IOException {
        SparkSession spark = TestSpark.session();
        Dataset<Row> rows = TestSpark.waves(60, 1);
        GaussianProcessRegressionModel model =
                new GaussianProcessRegressor().setExpert("tree").fit(rows);
        assertThat(model.transform(rows).queryExecution().optimizedPlan()).isNotInstanceOf(LocalRelation.class);
        assertThat(model.transform(rows).select("id").as(Encoders.INT()).collectAsList())
                .isSorted();

        model.save(folder + "/model");
        SavedModel saved = SavedModel.open(ModelFolder.local(folder + "/model"));
        assertThat(FittedModel.loadThroughDriver(spark, saved).bytesOnDriver()).isEqualTo(saved.shardBytes());
        SparkSession limited = spark.newSession();
        limited.conf().set(FittedModel.DRIVER_LIMIT_SETTING, "1");
        FittedModel large = FittedModel.loadThroughDriver(limited, saved);
        Points query = new Points(new double[] {1, 0.5}, 1, 2);
        assertThat(large.bytesOnDriver()).isZero();
        assertThat(large.model().answer(query, large::shard, false).total().mean())
                .isEqualTo(saved.load().predict(query).mean());
    }
}
