package io.copse.spark;

import io.copse.python.PlanningQuestions;
import io.copse.python.Questions;
import io.copse.spark.runtime.FittedModel;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Spark Connect lets a client call few of a model's methods, but any {@code transform}. So the Python package asks for the rest
 * by transforming a frame whose one column has a reserved name, with the request in its metadata.
 */
final class Requests {
    private static final String COLUMN = "__copse_request__";

    private Requests() {}

    static boolean isIn(StructType schema) {
        return schema.size() == 1 && schema.fields()[0].name().equals(COLUMN);
    }

    /** Future rows may come before such a request's column. */
    static boolean isForPlanning(StructType schema) {
        return schema.size() > 0
                && last(schema).name().equals(COLUMN)
                && last(schema).metadata().contains("planning");
    }

    static Dataset<Row> answer(Dataset<?> asking, StagePlanning planning) {
        Metadata request = last(asking.schema()).metadata();
        String wanted = request.getString("planning");
        return wanted.equals("anomalies")
                ? planning.anomalies(asking.sparkSession())
                : planning.paths(
                        asking.sparkSession(),
                        PlanningQuestions.planOf(request.getString("plan")),
                        asking.schema().size() > 1 ? Optional.of(asking) : Optional.empty(),
                        wanted.equals("totals"));
    }

    /** @param forecast from a horizon and a step */
    static Dataset<Row> answer(
            Dataset<?> asking, FittedModel fitted, BiFunction<String, String, Dataset<Row>> forecast) {
        Metadata request = asking.schema().fields()[0].metadata();
        return request.contains("horizon")
                ? forecast.apply(request.getString("horizon"), request.getString("step"))
                : answer(asking, fitted);
    }

    /** One row, with the text of the reply. */
    static Dataset<Row> answer(Dataset<?> asking, FittedModel fitted) {
        Metadata request = asking.schema().fields()[0].metadata();
        if (request.contains("unpersist")) {
            fitted.unpersist();
        }
        String reply = request.contains("question")
                ? new Questions(fitted.model(), fitted::shard).answer(request.getString("question"))
                : "{}";
        return asking.sparkSession()
                .createDataset(List.of(reply), Encoders.STRING())
                .toDF();
    }

    private static StructField last(StructType schema) {
        return schema.fields()[schema.size() - 1];
    }
}
