package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.Json;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.HadoopLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;

/** Loads a fitted stage, whether a stage or the command line saved it. */
final class ModelReader<M extends Params> extends MLReader<M> {
    private final BiFunction<String, FittedModel, M> constructor;
    private final boolean classifies;

    ModelReader(BiFunction<String, FittedModel, M> constructor, boolean classifies) {
        this.constructor = constructor;
        this.classifies = classifies;
    }

    @Override
    public M load(String path) {
        try {
            SavedModel saved = open(HadoopLocation.of(path, sparkSession()), path);
            return stageOf(saved, FittedModel.load(sparkSession(), saved));
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    /** The counterpart of {@link ModelWriter#saveToLocal}. */
    @SuppressWarnings("MissingOverride") // Spark has it from 4.1 on.
    public M loadFromLocal(String path) {
        try {
            SavedModel saved = open(new LocalLocation(path), path);
            return stageOf(saved, FittedModel.loadThroughDriver(sparkSession(), saved));
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    private SavedModel open(Location location, String path) throws IOException {
        SavedModel saved = SavedModel.open(ModelFolder.at(location));
        if (saved.model().classes().isEmpty() == classifies) {
            throw new InvalidInputException("The model in '" + path + "' predicts "
                    + (classifies
                            ? "numbers. Load it as a GaussianProcessRegressionModel."
                            : "classes. Load it as a GaussianProcessClassificationModel."));
        }
        return saved;
    }

    private M stageOf(SavedModel saved, FittedModel fitted) {
        M model = constructor.apply(saved.stage().uid(), fitted);
        restore(model, saved.stage().defaultParams(), model::setDefault);
        restore(model, saved.stage().params(), model::set);
        return model;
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
