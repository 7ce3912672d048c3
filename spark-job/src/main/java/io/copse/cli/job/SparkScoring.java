package io.copse.cli.job;

import io.copse.cli.input.Field;
import io.copse.cli.input.SparkRows;
import io.copse.kernels.data.Indices;
import io.copse.kernels.likelihood.Distributions;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.Outputs;
import io.copse.spark.runtime.BatchScoring;
import io.copse.spark.runtime.OutputRows;
import io.copse.spark.runtime.RowReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Brings items to a model of any size. Columns are named by position, so no name of the user's gets in the way. */
final class SparkScoring {
    private SparkScoring() {}

    /** The items' first values are the fields: the model's features, and perhaps the weight. The result need not be in their order. */
    static JavaRDD<Scored> score(
            SparkSession spark,
            OpenModel model,
            List<Field> fields,
            JavaRDD<SparkRows.Item> items,
            DataType original,
            Outputs outputs)
            throws IOException {
        int features = model.model().features().size();
        int width = fields.size();
        StructType schema = new StructType();
        for (int i = 0; i < width; i++) {
            schema = schema.add(
                    "feature" + i, SparkRows.typeOf(fields.get(i).feature().type()));
        }
        JavaRDD<Row> rows = items.map(item -> {
            @Nullable Object[] cells = Arrays.copyOf(item.values(), width + 1);
            cells[width] = item.original();
            return RowFactory.create(cells);
        });
        Dataset<Row> numbered = spark.createDataFrame(rows, schema.add("original", original))
                .withColumn("position", functions.monotonically_increasing_id());
        List<Outputs.OutputColumn> columns = IntStream.range(
                        0, outputs.columns().size())
                .mapToObj(at -> new Outputs.OutputColumn(
                        "output" + at,
                        "",
                        outputs.columns().get(at).packing(),
                        outputs.columns().get(at).statistics()))
                .toList();
        return BatchScoring.transform(
                        numbered,
                        model.on(spark),
                        new RowReader(
                                RowReader.NO_VECTOR,
                                "",
                                0,
                                Indices.range(features),
                                width > features ? features : RowReader.NO_WEIGHT),
                        new OutputRows(new Outputs(columns, outputs.needsComponents()), List.of(), 0))
                .javaRDD()
                .map(row -> new Scored(row, width));
    }

    /** A row's features, its original form, its position, and then its outputs. */
    record Scored(Row row, int features) {
        <T> T original(Class<T> type) {
            return type.cast(row.get(features));
        }

        /** Rises with the input's order. */
        long position() {
            return row.getLong(features + 1);
        }

        /** If the only output is that. */
        PredictiveDistribution distribution() {
            return Distributions.decode(row.<Vector>getAs(features + 2).toArray())
                    .orElseThrow();
        }

        double[] outputs() {
            return IntStream.range(features + 2, row.length())
                    .mapToDouble(row::getDouble)
                    .toArray();
        }
    }
}
