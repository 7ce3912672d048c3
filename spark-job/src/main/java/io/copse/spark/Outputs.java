package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Predictions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The columns that a model adds. All are filled from one answer.
 *
 * @param schema the input's columns and then these
 * @param intervalDeviations half the interval's width, in standard deviations
 */
record Outputs(StructType schema, List<Kind> kinds, double intervalDeviations, double[] quantileDeviations)
        implements Serializable {

    enum Kind {
        PREDICTION,
        VARIANCE,
        LATENT_VARIANCE,
        LOWER,
        UPPER,
        QUANTILES,
        COMPONENTS
    }

    static Outputs of(GaussianProcessParams params, StructType input, List<String> componentNames) {
        double[] quantileDeviations = Arrays.stream(params.getQuantileProbabilities())
                .map(Scores::normalQuantile)
                .toArray();
        StructType schema = input;
        List<Kind> kinds = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            Param<String> param = paramOf(kind, params);
            String name = params.getOrDefault(param);
            if (name.isEmpty()) {
                continue;
            }
            if (ColumnLookup.has(schema, name)) {
                throw new InvalidInputException("Column '" + name + "' already exists. Set " + param.name()
                        + " to another name, or drop the column first.");
            }
            kinds.add(kind);
            schema = schema.add(
                    switch (kind) {
                        case QUANTILES -> new AttributeGroup(name, quantileDeviations.length).toStructField();
                        case COMPONENTS -> componentsField(name, componentNames);
                        default -> NumericAttribute.defaultAttr().withName(name).toStructField();
                    });
        }
        return new Outputs(
                schema, kinds, Scores.normalQuantile((1 + params.getIntervalLevel()) / 2), quantileDeviations);
    }

    boolean needsComponents() {
        return kinds.contains(Kind.COMPONENTS);
    }

    /** Sets the last values of an output row. */
    void fill(Object[] values, Model.Answers answers, int row) {
        Predictions total = answers.total();
        double mean = total.mean()[row];
        double deviation = Math.sqrt(total.variance()[row]);
        int at = values.length - kinds.size();
        for (Kind kind : kinds) {
            values[at++] = switch (kind) {
                case PREDICTION -> mean;
                case VARIANCE -> total.variance()[row];
                case LATENT_VARIANCE -> total.latentVariance()[row];
                case LOWER -> mean - intervalDeviations * deviation;
                case UPPER -> mean + intervalDeviations * deviation;
                case QUANTILES ->
                    Vectors.dense(Arrays.stream(quantileDeviations)
                            .map(deviations -> mean + deviations * deviation)
                            .toArray());
                case COMPONENTS ->
                    RowFactory.create(answers.components().stream()
                            .map(part -> RowFactory.create(part.mean()[row], part.latentVariance()[row]))
                            .toArray());
            };
        }
    }

    private static Param<String> paramOf(Kind kind, GaussianProcessParams params) {
        return switch (kind) {
            case PREDICTION -> params.predictionCol();
            case VARIANCE -> params.varianceCol();
            case LATENT_VARIANCE -> params.latentVarianceCol();
            case LOWER -> params.lowerCol();
            case UPPER -> params.upperCol();
            case QUANTILES -> params.quantilesCol();
            case COMPONENTS -> params.componentsCol();
        };
    }

    private static StructField componentsField(String name, List<String> componentNames) {
        StructType belief =
                new StructType().add("mean", DataTypes.DoubleType, false).add("variance", DataTypes.DoubleType, false);
        List<StructField> parts = componentNames.stream()
                .map(component -> DataTypes.createStructField(component, belief, false))
                .toList();
        return DataTypes.createStructField(name, DataTypes.createStructType(parts), false);
    }
}
