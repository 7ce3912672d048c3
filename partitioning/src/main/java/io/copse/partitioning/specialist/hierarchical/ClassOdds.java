package io.copse.partitioning.specialist.hierarchical;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Points;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.local.RescaledHead;
import io.copse.partitioning.local.Rescaling;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;
import java.util.List;

/** A hierarchical GP of the classes' indicators, which answers with their log odds. */
record ClassOdds(HierarchicalHead indicators, Indicators classes) implements EncodingHead {
    @Override
    public void write(BinaryWriter out) {
        classes.write(out);
        indicators.write(out);
    }

    @Override
    public Coordinates coordinates() {
        return indicators.coordinates();
    }

    @Override
    public int shardCount() {
        return indicators.shardCount();
    }

    @Override
    public int[] route(Points queries) {
        return indicators.route(queries);
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return indicators.bytesWhenOpen(savedBytes);
    }

    @Override
    public Shard open(byte[] shard) {
        return new RescaledHead(indicators, List.of(new Rescaling.LogOdds(classes))).open(shard);
    }
}
