package io.copse.spark;

import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.Json;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.StageState;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.HadoopLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLWriter;

/** Saves a fitted stage in Copse's own format. */
final class ModelWriter extends MLWriter {
    private final Params stage;
    private final FittedModel fitted;

    ModelWriter(Params stage, FittedModel fitted) {
        this.stage = stage;
        this.fitted = fitted;
    }

    /** Replaces MLlib's own, which deletes the old model before it writes the new one. */
    @Override
    public void save(String path) throws IOException {
        fitted.save(saverFor(HadoopLocation.of(path, sparkSession()), path), state());
    }

    /** Spark Connect's cache calls this with a path on the server's own disk. */
    @SuppressWarnings("MissingOverride") // Spark has it from 4.1 on.
    public void saveToLocal(String path) {
        try {
            fitted.saveFromDriver(saverFor(new LocalLocation(path), path), state());
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    @Override
    public void saveImpl(String path) {
        try {
            save(path);
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    private ModelSaver saverFor(Location location, String path) throws IOException {
        ModelFolder folder = ModelFolder.at(location);
        if (!shouldOverwrite() && folder.isOccupied()) {
            throw new IOException(
                    "Path " + path + " already exists. To replace it, use write().overwrite().save(path).");
        }
        return new ModelSaver(folder, shouldOverwrite(), sc().version());
    }

    private StageState state() {
        Map<String, Object> set = new TreeMap<>();
        Map<String, Object> defaults = new TreeMap<>();
        for (Param<?> param : stage.params()) {
            record(param, set, defaults);
        }
        return new StageState(stage.uid(), set, defaults);
    }

    private <T> void record(Param<T> param, Map<String, Object> set, Map<String, Object> defaults) {
        if (stage.isSet(param)) {
            set.put(param.name(), Json.parse(param.jsonEncode(stage.getOrDefault(param))));
        }
        if (stage.hasDefault(param)) {
            defaults.put(
                    param.name(),
                    Json.parse(param.jsonEncode(stage.getDefault(param).get())));
        }
    }
}
