package io.copse.spark.runtime;

import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TimeZones;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Forecasts where the shards are: each task makes up the future rows of its own series and answers them. */
public final class Forecasting {
    private static final double SECONDS_PER_DAY = 86_400;
    private static final double MICROS_PER_SECOND = 1e6;

    private Forecasting() {}

    public static Dataset<Row> forecast(SparkSession spark, FittedModel fitted, Horizon horizon, OutputRows outputs) {
        Model model = fitted.model();
        StructType leading = new StructType();
        for (String key : horizon.keyColumns()) {
            leading = leading.add(key, DataTypes.StringType, false);
        }
        Feature time = horizon.time();
        leading = leading.add(time.name(), DataTypes.DoubleType, false);

        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        Broadcast<Parcel<Model>> head = context.broadcast(new Parcel<>(model));
        Broadcast<Parcel<Horizon>> future = context.broadcast(new Parcel<>(horizon));
        JavaRDD<Row> rows = fitted.shards(context)
                .mapPartitionsWithIndex(
                        (index, saved) -> future.value().content().concerns(index)
                                ? rowsOf(
                                        head.value().content(),
                                        saved.next().content(),
                                        future.value().content(),
                                        outputs)
                                : Collections.emptyIterator(),
                        false);
        Dataset<Row> forecasts = spark.createDataFrame(rows, outputs.appendTo(leading));

        Column seconds = forecasts.col("`" + time.name().replace("`", "``") + "`");
        return forecasts.withColumn(
                time.name(),
                TimeZones.heldClockTimes(model.reading(), time.name())
                        ? asClockTime(seconds)
                        : asTime(seconds, time.type()));
    }

    private static Iterator<Row> rowsOf(Model model, byte[] saved, Horizon horizon, OutputRows outputs) {
        Shard shard = model.head().open(saved);

        return horizon.queries(shard).stream()
                .flatMap(queries -> rowsOf(
                        horizon,
                        queries,
                        outputs,
                        model.answer(queries, asked -> shard, outputs.outputs().needsComponents())))
                .iterator();
    }

    private static Stream<Row> rowsOf(Horizon horizon, Points queries, OutputRows outputs, Model.Answers answers) {
        List<String> keys = horizon.keysOf(queries);
        return IntStream.range(0, queries.count()).mapToObj(row -> {
            Object[] values = Arrays.copyOf(
                    keys.toArray(),
                    keys.size() + 1 + outputs.outputs().columns().size(),
                    Object[].class);
            values[keys.size()] = horizon.timeOf(queries, row);
            outputs.fill(values, answers, row);
            return RowFactory.create(values);
        });
    }

    /** Neither conversion consults a time zone. */
    public static Column asTime(Column seconds, Feature.Type type) {
        return switch (type) {
            case DATE ->
                functions.date_from_unix_date(
                        functions.round(seconds.divide(SECONDS_PER_DAY)).cast("int"));
            case TIMESTAMP ->
                functions.timestamp_micros(
                        functions.round(seconds.multiply(MICROS_PER_SECOND)).cast("long"));
            default -> seconds;
        };
    }

    /** As a {@code timestamp_ntz}. */
    public static Column asClockTime(Column seconds) {
        return functions
                .lit("1970-01-01")
                .cast(DataTypes.TimestampNTZType)
                .plus(seconds.cast("decimal(18,6)").cast("interval second"));
    }
}
