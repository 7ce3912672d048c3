package io.copse.partitioning.specialist.forest;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;

/** The head of a model whose only shard is a {@link FittedForest}. */
record ForestHead(Coordinates coordinates) implements EncodingHead {
    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
    }

    @Override
    public Shard open(byte[] shard) {
        return FittedForest.read(new BinaryReader(shard), coordinates);
    }
}
