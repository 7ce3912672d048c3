package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A table of several labels, seen with a row for each label. Two columns are added: the label's name and its value. When
 * the value is read, a label that a row lacks gives no row.
 */
public record StackedTable(Table wide, List<String> labels, String valueName) implements Table {
    public StackedTable {
        if (wide.find(Feature.LABEL_NAME).isPresent()) {
            throw new InvalidInputException(wide + " has a column '" + Feature.LABEL_NAME
                    + "', a name that several labels need for themselves. Rename it.");
        }
    }

    @Override
    public List<String> names() {
        return Stream.concat(wide.names().stream(), Stream.of(Feature.LABEL_NAME, valueName))
                .toList();
    }

    @Override
    public Feature.Type infer(int column) {
        int added = column - wide.names().size();
        return added < 0 ? wide.infer(column) : added == 0 ? Feature.Type.CATEGORY : Feature.Type.NUMBER;
    }

    @Override
    public Feature.Type inferTime(int column) {
        return wide.inferTime(column);
    }

    @Override
    public List<Variety> varieties(List<Integer> columns) {
        return wide.varieties(columns);
    }

    @Override
    public Optional<String> describeMissing(int column) {
        return column < wide.names().size() ? wide.describeMissing(column) : Optional.empty();
    }

    @Override
    public Map<String, String> reading(List<Field> fields) {
        return wide.reading(splitter(fields).wideFields());
    }

    @Override
    public CsvFormat csvFormat() {
        CsvFormat format = wide.csvFormat();
        List<String> headings = new ArrayList<>(format.headings());
        headings.add(Feature.LABEL_NAME);
        return new CsvFormat(headings, format.delimiter(), format.decimalComma());
    }

    @Override
    public String toString() {
        return wide.toString();
    }

    /** For reading these fields of this table. */
    public Splitter splitter(List<Field> fields) {
        int width = wide.names().size();
        List<Field> wideFields = new ArrayList<>();
        int[] sources = new int[fields.size()];
        for (int at = 0; at < sources.length; at++) {
            int column = fields.get(at).column();
            sources[at] = column < width ? wideFields.size() : column == width ? Splitter.NAME : Splitter.VALUE;
            if (column < width) {
                wideFields.add(fields.get(at));
            }
        }
        if (Arrays.stream(sources).anyMatch(source -> source == Splitter.VALUE)) {
            labels.forEach(
                    label -> wideFields.add(new Field(wide.require(label, "is a label"), Feature.number(label))));
        }
        return new Splitter(wideFields, sources, labels, csvFormat());
    }

    /** This table's rows, given those of the wide one. */
    public SparkRows over(SparkRows rows) {
        return new SparkRows() {
            @Override
            public JavaRDD<Item> read(List<Field> fields, Original form) {
                Splitter splitter = splitter(fields);
                return rows.read(splitter.wideFields, form)
                        .flatMap(item -> splitter.split(item).iterator());
            }

            @Override
            public StructType cellTypes(List<Field> fields) {
                return rows.cellTypes(splitter(fields).wideFields).add(Feature.LABEL_NAME, DataTypes.StringType);
            }
        };
    }

    /**
     * Makes a row for each label of a wide row.
     *
     * @param wideFields what to read of the wide table; the labels come last, if their values are wanted
     * @param sources for each field, its place among those, or a mark for an added column
     */
    public record Splitter(List<Field> wideFields, int[] sources, List<String> labels, CsvFormat format)
            implements Serializable {
        private static final int NAME = -1;
        private static final int VALUE = -2;

        public List<Item> split(Item row) {
            List<Item> items = new ArrayList<>();
            for (int label = 0; label < labels.size(); label++) {
                @Nullable Object[] values = new Object[sources.length];
                boolean present = true;
                for (int at = 0; at < sources.length; at++) {
                    int source = sources[at] == VALUE ? wideFields.size() - labels.size() + label : sources[at];
                    values[at] = source == NAME ? labels.get(label) : row.values()[source];
                    present &= sources[at] != VALUE || (values[at] instanceof Double value && !value.isNaN());
                }
                if (present) {
                    items.add(new Item(values, extend(row.original(), labels.get(label))));
                }
            }
            return items;
        }

        private @Nullable Object extend(@Nullable Object original, String label) {
            if (original instanceof Row row) {
                @Nullable Object[] cells = new Object[row.length() + 1];
                Arrays.setAll(cells, at -> at < row.length() ? row.get(at) : label);
                return RowFactory.create(cells);
            }
            return original instanceof String text ? text + format.delimiter() + format.join(List.of(label)) : null;
        }
    }
}
