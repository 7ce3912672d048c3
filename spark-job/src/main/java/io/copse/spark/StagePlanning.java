package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.format.StageState;
import io.copse.planning.Anomalies;
import io.copse.planning.FutureRows;
import io.copse.planning.PlacedModel;
import io.copse.planning.ResultTable;
import io.copse.planning.SamplePaths;
import io.copse.planning.Update;
import io.copse.scorer.Plan;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.Planning;
import io.copse.spark.runtime.RowReader;
import io.copse.spark.runtime.SparkEngine;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/** The planner's work on a fitted stage. */
record StagePlanning(GaussianProcessParams params, FittedModel fitted) {
    /** @param summed whether the paths are summarised, or written out */
    Dataset<Row> paths(SparkSession spark, Plan plan, Optional<Dataset<?>> future, boolean summed) {
        SamplePaths paths = new SamplePaths(fitted.model(), plan, future.isPresent());
        return frame(spark, engine -> {
            Optional<Distributed<FutureRows>> queries = future.map(rows -> engine.pin(encoded(rows, paths), true));
            PlacedModel placed = Planning.place(fitted, engine);
            return summed ? paths.totals(placed, queries) : paths.draws(placed, queries);
        });
    }

    Dataset<Row> anomalies(SparkSession spark) {
        return frame(spark, engine -> Anomalies.of(Planning.place(fitted, engine), false));
    }

    FittedModel update(Dataset<?> rows) {
        requireBatch(rows);
        TrainingInput input = TrainingInput.ofUpdate(rows, params, fitted.model());
        try (SparkEngine engine = new SparkEngine(
                JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext()))) {
            // A stage writes its own params when it is saved.
            Update update = Update.of(
                    Planning.place(fitted, engine),
                    new StageState(params.uid(), Map.of(), Map.of()),
                    input.layout(),
                    engine.pin(input.blocks(), input.repeatable()));
            log(params, update.warnings());
            return FittedModel.of(rows.sparkSession(), update.trained());
        }
    }

    static void log(GaussianProcessParams params, List<String> warnings) {
        warnings.forEach(warning -> LoggerFactory.getLogger(params.getClass()).warn("{}: {}", params.uid(), warning));
    }

    private Dataset<Row> frame(SparkSession spark, Function<SparkEngine, ResultTable> work) {
        ResultTable result = Planning.lasting(spark, work);
        log(params, result.warnings());
        return Planning.frame(spark, result);
    }

    private JavaRDD<FutureRows> encoded(Dataset<?> rows, SamplePaths paths) {
        requireBatch(rows);
        RowReader reader = FeatureColumns.readerOf(params, rows, fitted.model());
        return rows.toDF().javaRDD().map(reader::queryOf).mapPartitions(paths::encode);
    }

    private static void requireBatch(Dataset<?> rows) {
        if (rows.isStreaming()) {
            throw new InvalidInputException("These rows are a stream. Give a batch DataFrame, as foreachBatch does.");
        }
    }
}
