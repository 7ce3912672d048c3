package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.table.Feature;
import io.copse.spark.runtime.FittedModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.jspecify.annotations.Nullable;

/** What MLlib's stages get from Scala and ours lack. */
final class Stages {
    private Stages() {}

    /** Sets a param and returns the stage as its own type. */
    static <S extends Params, T> S with(S stage, Param<T> param, T value) {
        stage.set(param, value);
        return stage;
    }

    /** A vector as the scorer takes a row. */
    static Map<String, Double> namedValues(Vector values, List<Feature> features, ExpertParams params) {
        if (values.size() != features.size()) {
            throw new InvalidInputException("The vector has length " + values.size() + " and the model has "
                    + features.size() + " features. Give one value for each of featureNames().");
        }
        Map<String, Double> row = new HashMap<>();
        for (int index = 0; index < values.size(); index++) {
            Feature feature = features.get(index);
            boolean fromVector = !params.isSet(params.inputCols()) && feature.role() == Feature.Role.COVARIATE;
            if (!fromVector && feature.type() != Feature.Type.NUMBER) {
                throw new InvalidInputException(
                        "Feature '" + feature.name()
                                + "' is not a number, so a vector cannot hold it. Give named values to scorer().predict, or to scorer().classify.");
            }
            row.put(feature.name(), values.apply(index));
        }
        return row;
    }

    static FittedModel requireFitted(@Nullable FittedModel fitted) {
        if (fitted == null) {
            throw new InvalidInputException("This model was never fitted. Get one from fit or load.");
        }
        return fitted;
    }
}
