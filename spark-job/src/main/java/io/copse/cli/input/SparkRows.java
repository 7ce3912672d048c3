package io.copse.cli.input;

import io.copse.partitioning.table.Feature;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The rows of a {@link Table} for Spark's tasks; as {@link Original#TEXT}, they are in the input's order. */
public interface SparkRows {
    JavaRDD<Item> read(List<Field> fields, Original form);

    /** The type of {@link Original#CELLS} when these fields are read. */
    StructType cellTypes(List<Field> fields);

    /** The Spark type of a field's values. */
    static DataType typeOf(Feature.Type type) {
        return switch (type) {
            case NUMBER -> DataTypes.DoubleType;
            case CATEGORY -> DataTypes.StringType;
            case DATE, TIMESTAMP -> DataTypes.TimestampType;
        };
    }

    /** In which form the whole row comes along with its fields. */
    enum Original {
        NONE,
        /** A line in the table's {@link Table#csvFormat}. */
        TEXT,
        /** A Spark row. */
        CELLS
    }

    /** The values of the fields, and the whole row in the form that was asked for. */
    record Item(@Nullable Object[] values, @Nullable Object original) {}
}
