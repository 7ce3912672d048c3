package io.copse.spark.runtime;

import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.Outputs.OutputColumn;
import io.copse.partitioning.model.Shard;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * {@link Outputs} as Spark's columns.
 *
 * @param labels 0 for one answer a row. Otherwise a row has so many consecutive answers, and each column holds all of
 *     them: a vector where one label has a number, and otherwise an array.
 */
public record OutputRows(Outputs outputs, List<String> componentNames, int labels) implements Serializable {
    public StructType appendTo(StructType input) {
        outputs.requireNew(List.of(input.fieldNames()));
        StructType schema = input;
        for (OutputColumn column : outputs.columns()) {
            StructField one = field(column);
            schema = labels == 0
                    ? schema.add(one)
                    : schema.add(
                            one.name(),
                            column.packing() == Outputs.Packing.NUMBER
                                    ? SQLDataTypes.VectorType()
                                    : DataTypes.createArrayType(one.dataType()));
        }
        return schema;
    }

    Model.Answers answer(Model model, Points queries, IntFunction<Shard> shards) {
        return labels > 0
                ? model.answerEveryLabel(queries, shards, outputs.needsComponents())
                : outputs.answer(model, queries, shards);
    }

    /** Sets the last values of an output row. */
    void fill(Object[] values, Model.Answers answers, int row) {
        int at = values.length - outputs.columns().size();
        for (OutputColumn column : outputs.columns()) {
            if (labels == 0) {
                values[at++] = column.packing() == Outputs.Packing.TEXT
                        ? column.text(answers, row)
                        : pack(column, column.values(answers, row));
                continue;
            }
            Stream<double[]> each = IntStream.range(row * labels, (row + 1) * labels)
                    .mapToObj(answer -> column.values(answers, answer));
            values[at++] = column.packing() == Outputs.Packing.NUMBER
                    ? Vectors.dense(each.mapToDouble(one -> one[0]).toArray())
                    : each.map(one -> pack(column, one)).toArray();
        }
    }

    private static Object pack(OutputColumn column, double[] values) {
        return switch (column.packing()) {
            case NUMBER -> values[0];
            case TEXT -> throw new IllegalArgumentException("a text has no numbers");
            case VECTOR, DISTRIBUTION -> Vectors.dense(values);
            case COMPONENTS ->
                RowFactory.create(IntStream.range(0, values.length / 2)
                        .mapToObj(part -> RowFactory.create(values[2 * part], values[2 * part + 1]))
                        .toArray());
        };
    }

    private StructField field(OutputColumn column) {
        StructType moments =
                new StructType().add("mean", DataTypes.DoubleType, false).add("variance", DataTypes.DoubleType, false);
        return switch (column.packing()) {
            case NUMBER ->
                (column.texts().isEmpty()
                                ? NumericAttribute.defaultAttr()
                                : NominalAttribute.defaultAttr()
                                        .withNumValues(column.texts().size()))
                        .withName(column.name())
                        .toStructField();
            case VECTOR, DISTRIBUTION ->
                (column.statistics().isEmpty()
                                ? new AttributeGroup(column.name())
                                : new AttributeGroup(
                                        column.name(), column.statistics().size()))
                        .toStructField();
            case TEXT -> DataTypes.createStructField(column.name(), DataTypes.StringType, false);
            case COMPONENTS ->
                DataTypes.createStructField(
                        column.name(),
                        DataTypes.createStructType(componentNames.stream()
                                .map(name -> DataTypes.createStructField(name, moments, false))
                                .toList()),
                        false);
        };
    }
}
