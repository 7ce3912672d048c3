package io.copse.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChangepointTest {
    private static Dataset<Row> rows;
    private static ChangepointModel model;

    @BeforeAll
    static void fit() {
        rows = Families.steps(TestSpark.session());
        model = Families.detector().fit(rows);
    }

    @Test
    void findsEachSeriesStepAndSurvivesSaving(@TempDir Path folder) throws Exception {
        model.save(folder + "/model");
        Dataset<Row> changes = ChangepointModel.load(folder + "/model").transform(rows);

        assertThat(changes.collectAsList())
                .containsExactlyInAnyOrderElementsOf(model.transform(rows).collectAsList());
        assertThat(changes.filter("level_after - level_before > 2").collectAsList())
                .map(row -> row.getLong(0) + "@" + row.getLong(1))
                .containsExactlyInAnyOrder("0@50", "1@60", "2@70");
        assertThat(changes.schema().simpleString())
                .isEqualTo(model.transformSchema(rows.schema()).simpleString());
    }

    @Test
    void aStreamThatIsRestartedRaisesTheSameAlarms(@TempDir Path folder) throws Exception {
        SparkSession spark = TestSpark.session();
        List<Row> alarms = new CopyOnWriteArrayList<>();
        // The cut falls between the start of a change and its alarm.
        for (String part : List.of("time < 61", "time >= 61")) {
            rows.filter(part).write().mode("append").parquet(folder + "/in");
            model.transform(spark.readStream().schema(rows.schema()).parquet(folder + "/in"))
                    .writeStream()
                    .option("checkpointLocation", folder + "/state")
                    .trigger(Trigger.AvailableNow())
                    .foreachBatch((Dataset<Row> batch, Long id) -> {
                        alarms.addAll(batch.collectAsList());
                    })
                    .start()
                    .awaitTermination();
        }

        assertThat(alarms)
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(model.transform(rows).collectAsList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "date_from_unix_date(int(%s))",
                "timestamp_millis(%s * 1001)",
                "timestamp_ntz'2020-03-01' + %s * interval 61.5 seconds"
            })
    void timesComeBackInTheirOwnType(String time) {
        Dataset<Row> changes =
                model.transform(rows.filter("key = 0").selectExpr("key", time.formatted("time") + " as time", "label"));

        assertThat(changes.filter("time = " + time.formatted("50")).count()).isEqualTo(1);
    }

    @Test
    void aReleasedModelStillLoads() {
        ChangepointModel released = ChangepointModel.load("src/test/resources/saved-stages/changepoints");

        assertThat(released.transform(rows).collectAsList())
                .map(row -> row.getLong(1))
                .containsExactlyInAnyOrder(50L, 60L, 70L);
    }

    @Test
    void refusesBadInput() {
        assertThatThrownBy(() -> Families.detector().setFalseAlarmRate(0.5)).hasMessageContaining("falseAlarmRate");
        assertThatThrownBy(() -> Families.detector().setTimeCol("tme").fit(rows))
                .hasMessageContaining("no column 'tme'");
        assertThatThrownBy(() -> Families.detector().fit(rows.filter("time < 1")))
                .hasMessageContaining("only one row");
    }

    @Test
    void shortSeriesGetAnAnswer() {
        Dataset<Row> brief = rows.filter("time < 5");

        assertThat(Families.detector().fit(brief).transform(brief).collectAsList())
                .isEmpty();
    }
}
