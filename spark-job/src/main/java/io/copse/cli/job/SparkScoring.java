package io.copse.cli.job;

import io.copse.cli.input.SparkRows;
import io.copse.partitioning.table.Feature;
import io.copse.spark.GaussianProcessRegressionModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Passes rows through the model's stage, which knows how to bring them to a model of any size. The stage sees columns
 * that are named by position, so none of the user's names or saved output params can get in the way.
 */
final class SparkScoring {
    private static final String ORIGINAL = "original";
    private static final String POSITION = "position";
    private static final String MEAN = "mean";
    private static final String VARIANCE = "variance";
    private static final String LATENT_VARIANCE = "latentVariance";
    private static final String COMPONENTS = "components";

    private SparkScoring() {}

    /** The items' first values are the model's features. The result need not be in their order. */
    static JavaRDD<Scored> score(
            SparkSession spark, OpenModel model, JavaRDD<SparkRows.Item> items, DataType original, boolean components) {
        List<Feature> features = model.model().features();
        StructType schema = new StructType();
        for (int i = 0; i < features.size(); i++) {
            schema = schema.add(column(i), SparkRows.typeOf(features.get(i).type()));
        }
        int width = features.size();
        JavaRDD<Row> rows = items.map(item -> {
            @Nullable Object[] cells = Arrays.copyOf(item.values(), width + 1);
            cells[width] = item.original();
            return RowFactory.create(cells);
        });
        Dataset<Row> scored = stage(spark, model, components)
                .transform(spark.createDataFrame(rows, schema.add(ORIGINAL, original))
                        .withColumn(POSITION, functions.monotonically_increasing_id()));
        return scored.javaRDD().map(row -> new Scored(row, components));
    }

    static GaussianProcessRegressionModel stage(SparkSession spark, OpenModel model, boolean components) {
        GaussianProcessRegressionModel stage = GaussianProcessRegressionModel.read()
                .session(spark)
                .load(model.location().address());
        return stage.setInputCols(IntStream.range(0, stage.numFeatures())
                        .mapToObj(SparkScoring::column)
                        .toArray(String[]::new))
                .setSpaceCols()
                .setTimeCol("")
                .setSeriesCol("")
                .setPredictionCol(MEAN)
                .setVarianceCol(VARIANCE)
                .setLatentVarianceCol(LATENT_VARIANCE)
                .setLowerCol("")
                .setUpperCol("")
                .setQuantilesCol("")
                .setComponentsCol(components ? COMPONENTS : "");
    }

    private static String column(int feature) {
        return "feature" + feature;
    }

    /** A row as the stage returned it. */
    record Scored(Row row, boolean hasComponents) {
        /** Rises with the input's order. */
        long position() {
            return row.getLong(row.fieldIndex(POSITION));
        }

        @Nullable
        Object feature(int index) {
            return row.get(index);
        }

        <T> T original(Class<T> type) {
            return type.cast(row.get(row.fieldIndex(ORIGINAL)));
        }

        Answer answer() {
            Row parts = hasComponents ? row.getStruct(row.fieldIndex(COMPONENTS)) : RowFactory.create();
            double[] means = new double[parts.length()];
            Arrays.setAll(means, part -> parts.getStruct(part).getDouble(0));
            double[] variances = new double[parts.length()];
            Arrays.setAll(variances, part -> parts.getStruct(part).getDouble(1));
            return new Answer(number(MEAN), number(VARIANCE), number(LATENT_VARIANCE), means, variances);
        }

        private double number(String column) {
            return row.getDouble(row.fieldIndex(column));
        }
    }
}
