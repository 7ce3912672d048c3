package io.copse.training;

import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.Model;

/**
 * A model whose shards are still on the engine that fitted them.
 *
 * @param stage saved with it, so that it opens as a stage that reads the same columns
 */
public record TrainedModel(Model model, Distributed<byte[]> shards, StageState stage) {
    public LocalModel collect() {
        return new LocalModel(new Trainer.Trained(model, shards).collect(), stage);
    }
}
