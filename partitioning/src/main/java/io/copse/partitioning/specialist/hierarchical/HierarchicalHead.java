package io.copse.partitioning.specialist.hierarchical;

import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.hierarchical.BaseKernel;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.Limits;
import java.util.Arrays;

/**
 * The head of a hierarchical model. It holds no messages: each shard carries those it needs.
 *
 * @param base on the metric's stretched coordinates, as the tree is
 * @param openBytes roughly the memory of all subtrees once they are conditioned
 * @param outputs more than 1 for three or more classes, which are saved beside the head
 */
record HierarchicalHead(
        Coordinates coordinates, Metric metric, BaseKernel base, KdTree top, long openBytes, int outputs)
        implements EncodingHead {

    static HierarchicalHead read(BinaryReader in, int outputs) {
        long openBytes = in.readLong();
        Coordinates coordinates = Coordinates.read(in);
        return new HierarchicalHead(
                coordinates,
                new Metric(in.readDoubles(coordinates.dimensions())),
                BaseKernel.read(in, coordinates.dimensions()),
                KdTree.read(in),
                openBytes,
                outputs);
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeLong(openBytes);
        coordinates.write(out);
        out.writeDoubles(metric.stretches());
        base.write(out);
        top.write(out);
    }

    @Override
    public int shardCount() {
        return top.leaves();
    }

    @Override
    public int[] route(Points queries) {
        Points placed = place(queries);
        int[] shards = new int[queries.count()];
        Arrays.setAll(shards, query -> top.leafOf(placed, query));
        return shards;
    }

    @Override
    public Shard open(byte[] shard) {
        return new HierarchicalShard(this, new BinaryReader(shard));
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return savedBytes + openBytes;
    }

    @Override
    public int mostJointRows() {
        return Limits.FIELD_ROWS;
    }

    Points place(Points encoded) {
        return metric.stretch(coordinates.ofQueries(encoded));
    }
}
