package io.copse.partitioning.model;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model with all its shards in this JVM, in their saved form. Safe for use by many threads. */
public final class ResidentModel implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Model model;
    private final List<byte[]> shards;
    private transient volatile @Nullable SoftCache<Shard> opened;

    public ResidentModel(Model model, List<byte[]> shards) {
        this.model = model;
        this.shards = List.copyOf(shards);
    }

    public Model model() {
        return model;
    }

    public List<byte[]> savedShards() {
        return shards;
    }

    public Shard shard(int index) {
        SoftCache<Shard> cache = opened;
        return (cache != null ? cache : openCache()).get(index);
    }

    /** Predicts encoded queries in the label's units. */
    public PredictiveDistribution predict(Points queries) {
        return model.answer(queries, this::shard, false).total();
    }

    private synchronized SoftCache<Shard> openCache() {
        SoftCache<Shard> cache = opened;
        if (cache == null) {
            cache = new SoftCache<>(shards.size(), index -> model.head().open(shards.get(index)));
            opened = cache;
        }
        return cache;
    }
}
