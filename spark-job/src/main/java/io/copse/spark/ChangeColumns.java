package io.copse.spark;

import static org.apache.spark.sql.functions.col;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.Feature;
import io.copse.spark.runtime.Forecasting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** Between the user's columns and the texts and numbers of {@link OnlineDetection}. No conversion consults a time zone. */
record ChangeColumns(Optional<StructField> series, StructField time, StructField label) {
    private static final double SECONDS_PER_DAY = 86_400;
    private static final double MICROS_PER_SECOND = 1e6;
    private static final List<String> ADDED = List.of("detected", "level_before", "level_after");

    static void applyDefaults(ChangepointParams params) {
        params.setDefault(params.timeCol(), "time");
        params.setDefault(params.labelCol(), "label");
        params.setDefault(params.seriesCol(), "");
    }

    static ChangeColumns of(StructType schema, ChangepointParams params) {
        StructField[] fields = schema.fields();
        StructField time = fields[ColumnLookup.indexOf(schema, params.getTimeCol(), "timeCol")];
        DataType type = time.dataType();
        if (!(type instanceof NumericType
                || type instanceof DateType
                || type instanceof TimestampType
                || type instanceof TimestampNTZType)) {
            throw ColumnLookup.wrongType(time, "timeCol", "a number, date or timestamp");
        }
        ChangeColumns columns = new ChangeColumns(
                Optional.of(params.getSeriesCol())
                        .filter(name -> !name.isEmpty())
                        .map(name -> fields[ColumnLookup.indexOf(schema, name, "seriesCol")]),
                time,
                fields[ColumnLookup.indexOfNumeric(schema, params.getLabelCol(), "labelCol")]);
        if (List.of(columns.output().fieldNames()).stream().distinct().count()
                < columns.output().size()) {
            throw new InvalidInputException(
                    "timeCol and seriesCol must differ from each other and from " + ADDED + ". Rename one.");
        }
        return columns;
    }

    StructType output() {
        return series.map(key -> new StructType().add(key.name(), key.dataType()))
                .orElseGet(StructType::new)
                .add(time.name(), time.dataType())
                .add(ADDED.get(0), time.dataType())
                .add(ADDED.get(1), DataTypes.DoubleType)
                .add(ADDED.get(2), DataTypes.DoubleType);
    }

    /** The usable rows, as key, time and value. Spark ranks NaN above every number. */
    Dataset<Row> readings(Dataset<?> dataset) {
        return dataset.select(
                        series.map(key -> ColumnLookup.column(key).cast("string"))
                                .orElse(functions.lit(""))
                                .as("key"),
                        seconds(ColumnLookup.column(time)).as("time"),
                        ColumnLookup.column(label).cast("double").as("value"))
                .filter(col("key")
                        .isNotNull()
                        .and(functions.abs(col("time")).leq(Limits.MAGNITUDE))
                        .and(functions.abs(col("value")).leq(Limits.MAGNITUDE)));
    }

    Dataset<Row> restore(Dataset<Row> changes) {
        List<Column> columns = new ArrayList<>();
        series.ifPresent(key -> columns.add(col("key").cast(key.dataType())));
        columns.addAll(List.of(asTime(col("start")), asTime(col("detected")), col("before"), col("after")));
        return changes.select(columns.toArray(Column[]::new)).toDF(output().fieldNames());
    }

    private Column seconds(Column given) {
        DataType type = time.dataType();
        if (type instanceof DateType) {
            return functions.unix_date(given).multiply(SECONDS_PER_DAY);
        } else if (type instanceof TimestampNTZType) {
            return functions
                    .unix_date(given.cast("date"))
                    .multiply(SECONDS_PER_DAY)
                    .plus(given.minus(given.cast("date").cast(type))
                            .cast("decimal(18,6)")
                            .cast("double"));
        }
        return type instanceof TimestampType
                ? functions.unix_micros(given).divide(MICROS_PER_SECOND)
                : given.cast("double");
    }

    private Column asTime(Column seconds) {
        DataType type = time.dataType();
        if (type instanceof TimestampNTZType) {
            return Forecasting.asClockTime(seconds);
        }
        return type instanceof NumericType
                ? seconds.cast(type)
                : Forecasting.asTime(seconds, type instanceof DateType ? Feature.Type.DATE : Feature.Type.TIMESTAMP);
    }
}
