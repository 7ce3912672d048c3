package io.copse.cli.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns of a Parquet file, of which some may have types that Spark lacks. */
final class ParquetSchema {
    private static final int NANOS_PER_MICRO = 1000;

    private final List<StructField> readable = new ArrayList<>();
    private final Map<String, String> unreadable = new LinkedHashMap<>();
    private final Set<String> untyped = new HashSet<>();
    private final Map<String, DataType> nanosecondTimes = new HashMap<>();

    ParquetSchema(SparkSession spark, MessageType schema) {
        spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", "true");
        ParquetToSparkSchemaConverter converter =
                new ParquetToSparkSchemaConverter(spark.sessionState().conf());
        for (Type column : schema.getFields()) {
            LogicalTypeAnnotation meaning = column.getLogicalTypeAnnotation();
            converted(column, converter)
                    .ifPresentOrElse(
                            readable::add, () -> unreadable.put(column.getName(), Objects.toString(meaning, "group")));
            if (String.valueOf(meaning).equals("UNKNOWN")) {
                untyped.add(column.getName());
            }
            if (meaning instanceof TimestampLogicalTypeAnnotation time
                    && time.getUnit() == LogicalTypeAnnotation.TimeUnit.NANOS) {
                nanosecondTimes.put(
                        column.getName(),
                        time.isAdjustedToUTC() ? DataTypes.TimestampType : DataTypes.TimestampNTZType);
            }
        }
    }

    StructType readable() {
        return DataTypes.createStructType(readable);
    }

    /** Each with its type. */
    Map<String, String> unreadable() {
        return unreadable;
    }

    /** The columns that hold only nulls and were written without a type. Spark takes them for whole numbers. */
    Set<String> untyped() {
        return untyped;
    }

    /** Turns the nanoseconds, which Spark reads as whole numbers, into its timestamps of microseconds. */
    Dataset<Row> withTimestamps(Dataset<Row> rows) {
        if (nanosecondTimes.isEmpty()) {
            return rows;
        }
        return rows.select(
                Stream.of(rows.schema().fields()).map(this::timestampOrSame).toArray(Column[]::new));
    }

    private Column timestampOrSame(StructField field) {
        Column column = FrameColumn.of(field).reference();
        DataType type = nanosecondTimes.get(field.name());
        if (type == null) {
            return column;
        }
        // In whole numbers, as a double lacks the digits.
        Column step = functions.lit(NANOS_PER_MICRO);
        Column micros = functions.call_function("div", column.minus(functions.pmod(column, step)), step);
        return functions.timestamp_micros(micros).cast(type).as(field.name());
    }

    private static Optional<StructField> converted(Type column, ParquetToSparkSchemaConverter converter) {
        // Some versions of Spark convert a time of day, and then refuse to read it.
        if (column.getLogicalTypeAnnotation() instanceof TimeLogicalTypeAnnotation) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    converter.convert(new MessageType("table", column)).fields()[0]);
        } catch (Exception unsupported) {
            return Optional.empty();
        }
    }
}
