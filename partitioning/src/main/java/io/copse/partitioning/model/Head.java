package io.copse.partitioning.model;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.partitioning.settings.Limits;
import java.io.Serializable;
import java.util.List;

/** The small part of a model, which the driver and every executor hold. Immutable. */
public interface Head extends Serializable {
    int shardCount();

    /** The shard that answers each encoded query. */
    int[] route(Points queries);

    Shard open(byte[] shard);

    /** Roughly the memory that all shards take when they are open, given their saved size. */
    default long bytesWhenOpen(long savedBytes) {
        return 4 * savedBytes;
    }

    /** The most queries of one joint sample. */
    default int mostJointRows() {
        return Limits.JOINT_SAMPLE_ROWS;
    }

    /** The additive parts that {@link Shard#components} reports, if the model has any. */
    default List<String> componentNames() {
        return List.of();
    }

    void write(BinaryWriter out);
}
