package io.copse.spark;

import static io.copse.partitioning.table.Feature.LABEL_NAME;
import static org.apache.spark.ml.functions.array_to_vector;
import static org.apache.spark.ml.functions.vector_to_array;

import io.copse.InvalidInputException;
import io.copse.partitioning.model.Outputs;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.Scoring;
import io.copse.training.Choices;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Several labels in a vector. Training sees a row for each element that is not NaN, keyed by its position, unless the expert takes labels side by side. One solve answers all the positions of a row.
 */
final class VectorLabels {
    /** Keys are sorted as text, so positions are padded. */
    private static final String POSITION = "%04d";

    private VectorLabels() {}

    static boolean areIn(StructType schema, GaussianProcessParams params) {
        int label = ColumnLookup.indexOf(schema, params.getLabelCol(), "labelCol");
        return SQLDataTypes.VectorType().equals(schema.fields()[label].dataType());
    }

    /** Whether the model has several labels and the rows do not say which they want. */
    static boolean areAllAsked(GaussianProcessParams params, StructType schema) {
        return params.getSeriesCol().equals(LABEL_NAME) && !ColumnLookup.has(schema, LABEL_NAME);
    }

    /** The stage for the stacked rows. */
    static GaussianProcessRegressor stacking(GaussianProcessRegressor regressor) {
        boolean suits = !regressor.getTimeCol().isEmpty() || Choices.takesLabelsSideBySide(regressor.getExpert());
        if (!suits || !regressor.getSeriesCol().isEmpty() || regressor.getSeriesCols().length > 0) {
            throw new InvalidInputException(
                    "Column '" + regressor.getLabelCol() + "' (labelCol) holds vectors, which"
                            + " needs timeCol or expert 'emulator', and no seriesCol. Otherwise give a label of a numeric type.");
        }
        return regressor.copy(ParamMap.empty()).setSeriesCol(LABEL_NAME);
    }

    static GaussianProcessRegressionModel fit(Dataset<?> dataset, GaussianProcessRegressor regressor) {
        if (Choices.takesLabelsSideBySide(regressor.getExpert())) {
            return stacking(regressor).copyValues(regressor.train(dataset), ParamMap.empty());
        }
        StructField label =
                dataset.schema().fields()[ColumnLookup.indexOf(dataset.schema(), regressor.getLabelCol(), "labelCol")];
        Column values = ColumnLookup.column(label);
        Dataset<Row> arrays =
                dataset.filter(values.isNotNull()).withColumn(label.name(), vector_to_array(values, "float64"));
        Column position = functions.col(LABEL_NAME);
        GaussianProcessRegressionModel model = stacking(regressor)
                .fit(arrays.withColumn(
                                LABEL_NAME,
                                functions.explode(functions.sequence(
                                        functions.lit(0), functions.size(values).minus(1))))
                        .withColumn(label.name(), functions.get(values, position))
                        .withColumn(LABEL_NAME, functions.format_string(POSITION, position))
                        .filter(functions.not(functions.isnan(values))));
        Row sizes = arrays.agg(functions.min(functions.size(values)), functions.max(functions.size(values)))
                .first();
        if (sizes.getInt(0) != sizes.getInt(1)
                || sizes.getInt(1) != model.labels().size()) {
            throw new InvalidInputException("The vectors in column '" + label.name() + "' (labelCol) differ in length,"
                    + " or an element is NaN in all of them. Give each label one position and at least one value.");
        }
        return model;
    }

    static Dataset<Row> transform(Dataset<Row> input, GaussianProcessRegressionModel model, FittedModel fitted) {
        if (fitted.model().head().routesByKey() && !Scoring.isBroadcast(input, fitted)) {
            return labelByLabel(input, model);
        }
        return model.score(
                        input.withColumn(LABEL_NAME, functions.lit("")),
                        model.labels().size())
                .drop(LABEL_NAME);
    }

    /** For a large model that keeps each label's series in a shard of its own. */
    private static Dataset<Row> labelByLabel(Dataset<Row> input, GaussianProcessRegressionModel model) {
        List<Outputs.OutputColumn> outputs = model.outputs(0).outputs().columns();
        List<String> labels = model.labels();
        Dataset<Row> rows = input;
        for (int label = 0; label < labels.size(); label++) {
            rows = model.transform(rows.withColumn(LABEL_NAME, functions.lit(labels.get(label))));
            for (int output = 0; output < outputs.size(); output++) {
                rows = rows.withColumnRenamed(outputs.get(output).name(), scratchName(output, label));
            }
        }
        List<String> scratch = new ArrayList<>(List.of(LABEL_NAME));
        for (int output = 0; output < outputs.size(); output++) {
            int own = output;
            List<String> names = IntStream.range(0, labels.size())
                    .mapToObj(label -> scratchName(own, label))
                    .toList();
            Column all = functions.array(names.stream().map(functions::col).toArray(Column[]::new));
            rows = rows.withColumn(
                    outputs.get(output).name(),
                    outputs.get(output).packing() == Outputs.Packing.NUMBER ? array_to_vector(all) : all);
            scratch.addAll(names);
        }
        return rows.drop(scratch.toArray(String[]::new));
    }

    /** The schema of the rows that training sees. */
    static StructType stacked(StructType input, GaussianProcessParams params) {
        if (ColumnLookup.has(input, LABEL_NAME)) {
            throw new InvalidInputException("A vector label needs the column name '" + LABEL_NAME + "'. Rename yours.");
        }
        StructField[] fields = input.fields().clone();
        int label = ColumnLookup.indexOf(input, params.getLabelCol(), "labelCol");
        fields[label] = DataTypes.createStructField(fields[label].name(), DataTypes.DoubleType, false);
        return new StructType(fields).add(LABEL_NAME, DataTypes.StringType);
    }

    private static String scratchName(int output, int label) {
        return LABEL_NAME + "_" + output + "_" + label;
    }
}
