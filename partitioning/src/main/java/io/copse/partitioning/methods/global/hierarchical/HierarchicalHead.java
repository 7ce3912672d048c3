package io.copse.partitioning.methods.global.hierarchical;

import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.hierarchical.BaseKernel;
import io.copse.partitioning.calibration.LoneCalibration;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.fusion.Estimate;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.Limits;
import java.util.Arrays;

/**
 * The head of a hierarchical model. It holds no messages: each shard carries those it needs.
 *
 * @param base on the metric's stretched coordinates, as the tree is
 * @param openBytes roughly the memory of all subtrees once they are conditioned
 */
record HierarchicalHead(
        Coordinates coordinates,
        Metric metric,
        BaseKernel base,
        KdTree top,
        LoneCalibration calibration,
        Novelty novelty,
        long openBytes)
        implements Head {

    static HierarchicalHead read(BinaryReader in) {
        Coordinates coordinates = Coordinates.read(in);
        return new HierarchicalHead(
                coordinates,
                new Metric(in.readDoubles(coordinates.dimensions())),
                BaseKernel.read(in, coordinates.dimensions()),
                KdTree.read(in),
                LoneCalibration.read(in),
                Novelty.read(in),
                in.readLong());
    }

    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
        out.writeDoubles(metric.stretches());
        base.write(out);
        top.write(out);
        calibration.write(out);
        novelty.write(out);
        out.writeLong(openBytes);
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

    Predictions calibrate(Estimate opinion, Points encoded) {
        Predictions predictions = calibration.apply(opinion);
        novelty.widen(predictions, encoded, coordinates);
        return predictions;
    }

    Points place(Points encoded) {
        return metric.stretch(coordinates.ofQueries(encoded));
    }
}
