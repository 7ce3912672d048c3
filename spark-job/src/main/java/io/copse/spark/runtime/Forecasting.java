package io.copse.spark.runtime;

import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TimeZones;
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
        for (int index : horizon.features()) {
            Feature feature = model.features().get(index);
            leading = leading.add(
                    feature.name(), feature.isCategory() ? DataTypes.StringType : DataTypes.DoubleType, false);
        }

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
        Feature time = model.features().get(horizon.features()[leading.size() - 1]);
        Column seconds = forecasts.col("`" + time.name().replace("`", "``") + "`");
        return forecasts.withColumn(
                time.name(),
                TimeZones.heldClockTimes(model.reading(), time.name())
                        ? asClockTime(seconds)
                        : asTime(seconds, time.type()));
    }

    private static Iterator<Row> rowsOf(Model model, byte[] saved, Horizon horizon, OutputRows outputs) {
        Shard shard = model.head().open(saved);
        int[] leading = horizon.features();
        return horizon.queries(shard).stream()
                .flatMap(queries -> rowsOf(
                        model,
                        queries,
                        leading,
                        outputs,
                        model.answer(queries, asked -> shard, outputs.outputs().needsComponents())))
                .iterator();
    }

    private static Stream<Row> rowsOf(
            Model model, Points queries, int[] leading, OutputRows outputs, Model.Answers answers) {
        return IntStream.range(0, queries.count()).mapToObj(row -> {
            Object[] values =
                    new Object[leading.length + outputs.outputs().columns().size()];
            for (int column = 0; column < leading.length; column++) {
                List<String> levels = model.features().get(leading[column]).levels();
                double value = queries.get(row, leading[column]);
                values[column] = levels.isEmpty() ? (Object) value : levels.get((int) value);
            }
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
