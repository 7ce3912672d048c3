package io.copse.spark.runtime;

import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.table.TimeZones;
import io.copse.planning.Header;
import io.copse.planning.PlacedModel;
import io.copse.planning.ResultTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** Puts a model on Spark for the planner's work, and makes frames of the results. Their rows never pass through the driver. */
public final class Planning {
    private Planning() {}

    public static PlacedModel place(FittedModel fitted, SparkEngine engine) {
        return new PlacedModel(fitted.model(), new RddItems<>(engine, fitted.shards(engine.context())), engine);
    }

    /** For work whose result is computed later, or again. */
    public static <R> R lasting(SparkSession spark, Function<SparkEngine, R> work) {
        try (SparkEngine engine = new SparkEngine(JavaSparkContext.fromSparkContext(spark.sparkContext()))) {
            R result = work.apply(engine);
            engine.preserveLineage();
            return result;
        }
    }

    /** Computes rows that were costly now, and holds them for as long as a frame of them is reachable. */
    public static ResultTable held(ResultTable result) {
        for (Distributed<ResultTable.Piece> pieces : result.pieces()) {
            RddItems<ResultTable.Piece> items = (RddItems<ResultTable.Piece>) pieces;
            Jobs.run(
                    items.engine().context(),
                    "Keeping the forecasts",
                    items.parcels().persist(StorageLevel.MEMORY_AND_DISK())::count);
        }
        return result;
    }

    /** In the order of the rows. */
    public static JavaRDD<ResultTable.Section> sections(ResultTable result) {
        return result.pieces().stream()
                .map(pieces -> ((RddItems<ResultTable.Piece>) pieces)
                        .parcels()
                        .flatMap(piece -> piece.content().sections().iterator()))
                .reduce(JavaRDD::union)
                .orElseThrow();
    }

    public static Dataset<Row> frame(SparkSession spark, ResultTable result) {
        Header header = result.header();
        int keys = header.keys().size();
        List<String> names = header.names();
        StructType schema = new StructType();
        Column[] columns = new Column[names.size()];
        for (int at = 0; at < columns.length; at++) {
            schema = schema.add("c" + at, at < keys ? DataTypes.StringType : DataTypes.DoubleType);
            Column column = functions.col("c" + at);
            columns[at] = (at < keys
                            ? column
                            : typed(column, header.headings().get(at - keys).content(), header))
                    .as(names.get(at));
        }
        int width = header.headings().size();
        return spark.createDataFrame(
                        sections(result)
                                .flatMap(section -> section.rows(width)
                                        .map(values -> rowOf(section.keys(), values))
                                        .iterator()),
                        schema)
                .select(columns);
    }

    private static Row rowOf(List<String> keys, double[] values) {
        @Nullable Object[] cells = Arrays.copyOf(keys.toArray(), keys.size() + values.length, Object[].class);
        for (int at = 0; at < values.length; at++) {
            cells[keys.size() + at] = Double.isNaN(values[at]) ? null : values[at];
        }
        return RowFactory.create(cells);
    }

    private static Column typed(Column numbers, Header.Content content, Header header) {
        return switch (content) {
            case TIME ->
                TimeZones.heldClockTimes(header.reading(), header.time().name())
                        ? Forecasting.asClockTime(numbers)
                        : Forecasting.asTime(numbers, header.time().type());
            case COUNT -> numbers.cast(DataTypes.LongType);
            case NUMBER -> numbers;
            case FLAG -> numbers.notEqual(0);
        };
    }
}
