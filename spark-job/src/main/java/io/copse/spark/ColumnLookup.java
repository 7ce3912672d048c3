package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Suggestions;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds columns by their plain names: dots and spaces mean nothing, and letter case matters only to settle a tie. */
final class ColumnLookup {
    private ColumnLookup() {}

    static boolean has(StructType schema, String name) {
        return !matches(schema, name).isEmpty();
    }

    /** The position of the column that the named param asks for. */
    static int indexOf(StructType schema, String name, String param) {
        List<Integer> matches = matches(schema, name);
        if (matches.isEmpty()) {
            throw new InvalidInputException("There is no column '" + name + "' (" + param + "). "
                    + Suggestions.hint(name, List.of(schema.fieldNames())));
        }
        if (matches.size() > 1) {
            throw new InvalidInputException(
                    "Several columns are called '" + name + "' (" + param + "). Rename or drop all but one.");
        }
        return matches.get(0);
    }

    static int indexOfNumeric(StructType schema, String name, String param) {
        int index = indexOf(schema, name, param);
        if (!(schema.fields()[index].dataType() instanceof NumericType)) {
            throw wrongType(schema.fields()[index], param, "a numeric type");
        }
        return index;
    }

    static InvalidInputException wrongType(StructField field, String use, String wanted) {
        return new InvalidInputException("Column '" + field.name() + "' (" + use + ") has type "
                + field.dataType().simpleString() + ". Cast it to " + wanted + ".");
    }

    static Column column(StructField field) {
        return functions.col("`" + field.name().replace("`", "``") + "`");
    }

    /** By position, since Spark by default cannot tell x from X. */
    static Dataset<Row> select(Dataset<?> dataset, int[] positions) {
        StructField[] fields = dataset.schema().fields();
        return dataset.toDF(IntStream.range(0, fields.length)
                        .mapToObj(at -> "c" + at)
                        .toArray(String[]::new))
                .select(IntStream.of(positions)
                        .mapToObj(at -> functions.col("c" + at).as(fields[at].name(), fields[at].metadata()))
                        .toArray(Column[]::new));
    }

    private static List<Integer> matches(StructType schema, String name) {
        String[] names = schema.fieldNames();
        List<Integer> alike = IntStream.range(0, names.length)
                .filter(index -> names[index].equalsIgnoreCase(name))
                .boxed()
                .toList();
        List<Integer> exact =
                alike.stream().filter(index -> names[index].equals(name)).toList();
        return exact.isEmpty() ? alike : exact;
    }
}
