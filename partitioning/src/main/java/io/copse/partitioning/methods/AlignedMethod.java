package io.copse.partitioning.methods;

import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.model.EncodingHead;

/** A method that can fit several labels of one table so that a query finds them all in the same shard. */
public interface AlignedMethod extends Method {
    /** Trains as {@link #train} does, but every later fit has the shards of the first, whose head routes for all. */
    Validation.Refit inSameShards();

    @Override
    EncodingHead read(BinaryReader in);
}
