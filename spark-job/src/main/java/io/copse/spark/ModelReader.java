package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.format.Json;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.HadoopLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;

/** Loads a fitted stage, whether a stage or the command line saved it. */
final class ModelReader extends MLReader<GaussianProcessRegressionModel> {
    @Override
    public GaussianProcessRegressionModel load(String path) {
        try {
            SavedModel saved = SavedModel.open(ModelFolder.at(HadoopLocation.of(path, sc())));
            GaussianProcessRegressionModel model =
                    new GaussianProcessRegressionModel(saved.stage().uid(), FittedModel.load(sparkSession(), saved));
            restore(model, saved.stage().defaultParams(), model::setDefault);
            restore(model, saved.stage().params(), model::set);
            return model;
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    private static void restore(Params model, Map<String, Object> values, BiConsumer<Param<Object>, Object> setter) {
        values.forEach((name, value) -> {
            if (!model.hasParam(name)) {
                throw new InvalidInputException(
                        "The saved model has the param '" + name + "', which this Copse lacks. Upgrade Copse.");
            }
            Param<Object> param = model.getParam(name);
            setter.accept(param, param.jsonDecode(Json.toText(value)));
        });
    }
}
