package io.copse.training;

import io.copse.TrainingSummary;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Decision;
import java.io.IOException;

/** All that a saved model holds, in this JVM. */
public record LocalModel(ResidentModel resident, StageState stage) {
    public static LocalModel load(ModelFolder folder) throws IOException {
        SavedModel saved = SavedModel.open(folder);
        return new LocalModel(saved.load(), saved.stage());
    }

    /** Refuses a folder that may not be replaced, so that no fit is wasted on it. */
    public static void requireWritable(ModelFolder folder, boolean overwrite) throws IOException {
        saver(folder, overwrite).requireWritable();
    }

    /** Replaces an earlier model only when this one is complete. */
    public void save(ModelFolder folder, boolean overwrite) throws IOException {
        saver(folder, overwrite).save(resident, stage);
    }

    public LocalModel deciding(Decision decision) {
        return new LocalModel(resident, stage.deciding(decision, summary().classes()));
    }

    public TrainingSummary summary() {
        return resident.model().summary();
    }

    private static ModelSaver saver(ModelFolder folder, boolean overwrite) {
        return new ModelSaver(folder, overwrite, "");
    }
}
