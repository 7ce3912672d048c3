package io.copse.partitioning.specialist.hierarchical;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.Repeats;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The top of the tree, grown on the sample, and how each shard below it grows its own subtree. It depends on the rows
 * alone, so the model is the same on any cluster.
 *
 * @param largestShard an estimate of the most distinct points in one shard
 */
record Placement(
        Coordinates coordinates, Metric metric, LandmarkTree top, Sizes sizes, long largestShard, Indicators classes)
        implements Serializable {
    /** The driver holds a message from each shard, so on more rows shards grow instead. */
    private static final int MOST_SHARDS = 512;

    private static final long MEGABYTE = 1 << 20;

    /** The most landmarks of a branch, and the most distinct points of a leaf and of a shard. */
    record Sizes(int landmarks, int leafRows, int shardRows) implements Serializable {}

    /**
     * @param sample in coordinates, not yet stretched
     */
    static Placement plan(
            Coordinates coordinates, Metric metric, Rows sample, long rowCount, Sizes sizes, Indicators classes) {
        Points points =
                Repeats.of(sample.at(metric.stretch(sample.points()))).merged().points();
        // A point that the sample holds many times is unlikely to stand for many others that it lacks.
        double pointsPerSampled = Math.max(1, (double) rowCount / sample.count() * points.count() / sample.count());
        int sampled =
                (int) Math.ceil(Math.max(sizes.shardRows / pointsPerSampled, (double) points.count() / MOST_SHARDS));
        KdTree.Cut cut = KdTree.cut(points, sampled);
        long largest = Math.round(Math.min(sampled, points.count()) * pointsPerSampled);
        return new Placement(
                coordinates, metric, LandmarkTree.of(cut, points, sizes.landmarks), sizes, largest, classes);
    }

    int shardCount() {
        return top.tree().leaves();
    }

    /** Roughly the memory of a conditioned subtree, for each of its points. Leaves can be as little as half full. */
    long bytesPerPoint() {
        long leaf = Math.min(sizes.leafRows, largestShard);
        long matricesPerBranch = 6;
        long ofBranches = 2 * matricesPerBranch * sizes.landmarks * sizes.landmarks / sizes.leafRows;
        return Double.BYTES
                * (leaf / 2
                        + 2L * sizes.landmarks
                        + ofBranches
                        + 4L * (coordinates.dimensions() + classes.outputs() - 1));
    }

    /** Refuses a plan whose largest task would not fit, before any time is spent on it. */
    void requireFits(long bytesPerTask) {
        long side = Math.min(sizes.leafRows, largestShard) + sizes.landmarks;
        long scratchMatrices = 6;
        long needed = largestShard * bytesPerPoint() + scratchMatrices * side * side * Double.BYTES;
        if (needed > bytesPerTask) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "A hierarchical subtree of %,d rows needs about %,d MB, and a task has %,d MB. Lower the expert"
                            + " option landmarks or maxExpertRows (--max-expert-rows), give the executors more memory,"
                            + " or set expert to matern.",
                    largestShard,
                    needed / MEGABYTE,
                    bytesPerTask / MEGABYTE));
        }
    }

    /** Shuffles encoded rows to their shards. */
    Distributed<Subtree> subtrees(Distributed<Block> blocks, Engine engine) {
        Engine.Shared<Placement> plan = engine.share(this);
        return blocks.regroup(
                        shardCount(),
                        block -> plan.get().scatter(block),
                        (shard, pieces) -> plan.get().grow(shard, pieces))
                .keep();
    }

    private List<Addressed<Block>> scatter(Block encoded) {
        Rows placed = coordinates.ofTrainingRows(encoded);
        Block block = new Block(placed.at(metric.stretch(placed.points())), encoded.hashes());
        int[] owners = new int[block.count()];
        Arrays.setAll(owners, row -> top.tree().leafOf(block.rows().points(), row));
        int[][] owned = Indices.group(owners, shardCount());
        return IntStream.range(0, owned.length)
                .filter(shard -> owned[shard].length > 0)
                .mapToObj(shard -> new Addressed<>(shard, block.select(owned[shard])))
                .toList();
    }

    private Subtree grow(int shard, List<Block> pieces) {
        return Subtree.of(
                shard, Block.merge(pieces, coordinates.dimensions()), classes, sizes.leafRows, sizes.landmarks);
    }
}
