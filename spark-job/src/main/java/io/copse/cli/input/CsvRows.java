package io.copse.cli.input;

import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.SparkRows.Original;
import io.copse.cli.input.csv.CsvRow;
import io.copse.spark.runtime.Parcel;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** A CSV table with one task for each part. */
public record CsvRows(CsvTable table, JavaSparkContext context) implements SparkRows {
    @Override
    public JavaRDD<Item> read(List<Field> fields, Original form) {
        CsvValues parser = table.values(fields);
        List<Parcel<CsvPart>> parts = table.parts().stream().map(Parcel::new).toList();
        return context.parallelize(parts, parts.size())
                .flatMap(part -> {
                    CsvPart.RowIterator rows = part.content().rows(skipped -> {});
                    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> rows.close());
                    return rows;
                })
                .map(row -> item(row, parser, form));
    }

    /** A column that is not read stays text, as only that keeps a value like 007 unchanged. */
    @Override
    public StructType cellTypes(List<Field> fields) {
        DataType[] types = new DataType[table.names().size()];
        Arrays.fill(types, DataTypes.StringType);
        fields.stream()
                .filter(Field::isPresent)
                .forEach(field ->
                        types[field.column()] = SparkRows.typeOf(field.feature().type()));
        StructType cells = new StructType();
        for (int column = 0; column < types.length; column++) {
            cells = cells.add(table.names().get(column), types[column]);
        }
        return cells;
    }

    private static Item item(CsvRow row, CsvValues parser, Original form) {
        @Nullable Object[] values = parser.of(row);
        if (form != Original.CELLS) {
            return new Item(values, form == Original.TEXT ? row.text() : null);
        }
        @Nullable Object[] cells = Arrays.copyOf(row.cells(), row.cells().length, Object[].class);
        for (int i = 0; i < values.length; i++) {
            if (parser.fields().get(i).isPresent()) {
                cells[parser.fields().get(i).column()] = values[i];
            }
        }
        return new Item(values, RowFactory.create(cells));
    }
}
