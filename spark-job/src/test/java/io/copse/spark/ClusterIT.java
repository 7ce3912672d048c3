package io.copse.spark;

import static io.copse.spark.TestSpark.answers;
import static io.copse.spark.TestSpark.waves;
import static org.assertj.core.api.Assertions.assertThat;

import io.copse.spark.runtime.FittedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Two executor JVMs, with Kryo registration required, must give what local mode gives. */
@Tag("cluster")
class ClusterIT {
    private static final Map<String, List<Row>> LOCAL_ANSWERS = new HashMap<>();
    private static final String CHANGES = "changepoints";
    private static final String SHARDED = "several shards";
    private static final String CLASSES = "classes";
    private static SparkSession cluster;

    static List<String> experts() {
        return Families.names();
    }

    @BeforeAll
    static void answerLocallyThenStartTheCluster() throws IOException {
        SparkSession local = TestSpark.session();
        for (String expert : experts()) {
            LOCAL_ANSWERS.put(expert, fitAndAnswer(local, expert));
        }
        LOCAL_ANSWERS.put(SHARDED, answers(sharded().fit(manyRows(local)), queries(local)));
        LOCAL_ANSWERS.put(CHANGES, changes(local));
        LOCAL_ANSWERS.put(CLASSES, classes(local));
        local.stop();

        // Workers insist on this layout; the executors get all their classes from the path below.
        Path home = Path.of(System.getenv("SPARK_HOME"));
        Files.createDirectories(home.resolve("jars"));
        Files.writeString(home.resolve("RELEASE"), "");
        cluster = TestSpark.builder("local-cluster[2,1,1024]")
                .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .config("spark.executor.extraJavaOptions", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1")
                .config("spark.scheduler.minRegisteredResourcesRatio", 1)
                .config("spark.cores.max", 2)
                .getOrCreate();
    }

    @AfterAll
    static void stopTheCluster() {
        cluster.stop();
    }

    private static List<Row> fitAndAnswer(SparkSession spark, String expert) {
        return answers(Families.regressorFor(expert).fit(Families.rowsFor(expert, spark)), queries(spark));
    }

    private static GaussianProcessRegressor sharded() {
        return new GaussianProcessRegressor()
                .setExpert("tree")
                .setInputCols("x", "kind")
                .setMaxExpertRows(2)
                .setExpertOptions("members=2");
    }

    private static Dataset<Row> manyRows(SparkSession spark) {
        return waves(spark, 8000, 1).drop("features");
    }

    private static Dataset<Row> queries(SparkSession spark) {
        return waves(spark, 100, 2);
    }

    @ParameterizedTest
    @MethodSource("experts")
    void everyFamilyTrainsAndScoresAsInLocalMode(String expert) {
        assertThat(fitAndAnswer(cluster, expert)).isEqualTo(LOCAL_ANSWERS.get(expert));
    }

    private static List<Row> classes(SparkSession spark) {
        return new GaussianProcessClassifier()
                .fit(waves(spark, 400, 1).withColumn("label", functions.expr("int(label) - 8")))
                .transform(queries(spark))
                .orderBy("id")
                .collectAsList();
    }

    @Test
    void classesAreThoseOfLocalMode() {
        assertThat(classes(cluster)).isNotEmpty().isEqualTo(LOCAL_ANSWERS.get(CLASSES));
    }

    private static List<Row> changes(SparkSession spark) {
        Dataset<Row> steps = Families.steps(spark);
        return Families.detector().fit(steps).transform(steps).collectAsList();
    }

    @Test
    void changepointsAreThoseOfLocalMode() {
        assertThat(changes(cluster)).isNotEmpty().containsExactlyInAnyOrderElementsOf(LOCAL_ANSWERS.get(CHANGES));
    }

    @Test
    void inputAndAModelThatStaysOnExecutorsLiveOnHdfs(@TempDir Path folder) throws IOException {
        try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(new Configuration(), folder.toFile()).build()) {
            String root = "hdfs://127.0.0.1:" + hdfs.getNameNodePort();
            manyRows(cluster).write().parquet(root + "/input");
            cluster.conf().set(FittedModel.DRIVER_LIMIT_SETTING, "1k");
            GaussianProcessRegressionModel model = sharded().fit(cluster.read().parquet(root + "/input"));
            model.save(root + "/model");
            model.write().overwrite().save(root + "/model");
            assertThat(answers(GaussianProcessRegressionModel.load(root + "/model"), queries(cluster)))
                    .isEqualTo(LOCAL_ANSWERS.get(SHARDED));
            cluster.conf().unset(FittedModel.DRIVER_LIMIT_SETTING);
            assertThat(answers(GaussianProcessRegressionModel.load(root + "/model"), queries(cluster)))
                    .isEqualTo(LOCAL_ANSWERS.get(SHARDED));
        }
    }

    @Test
    void anExecutorKilledDuringTheFitChangesNothing() {
        Saboteur saboteur = new Saboteur();
        cluster.sparkContext().addSparkListener(saboteur);
        GaussianProcessRegressionModel model = sharded().fit(manyRows(cluster));
        cluster.sparkContext().removeSparkListener(saboteur);
        assertThat(saboteur.executorsLost).hasValue(1);
        assertThat(answers(model, queries(cluster))).isEqualTo(LOCAL_ANSWERS.get(SHARDED));
    }

    /** Kills one of this test's executors once it holds cached rows and shuffle output, as experts start to train. */
    private static final class Saboteur extends SparkListener {
        final AtomicInteger executorsLost = new AtomicInteger();
        private final AtomicBoolean struck = new AtomicBoolean();
        private volatile boolean training;

        @Override
        public void onJobStart(SparkListenerJobStart job) {
            training = job.properties().getProperty("spark.job.description", "").contains("Training experts");
        }

        @Override
        public void onStageCompleted(SparkListenerStageCompleted stage) {
            if (training && !struck.getAndSet(true)) {
                ProcessHandle.current()
                        .children()
                        .filter(child -> child.info().command().orElse("").endsWith("java"))
                        .findFirst()
                        .orElseThrow()
                        .destroyForcibly();
            }
        }

        @Override
        public void onExecutorRemoved(SparkListenerExecutorRemoved executor) {
            executorsLost.incrementAndGet();
        }
    }
}
