package io.copse.partitioning.local;

import static io.copse.kernels.Defaults.Cells.HALO_SHARE;
import static io.copse.kernels.Defaults.Cells.SHARD_ROWS;
import static io.copse.kernels.Defaults.LargeTables.LEAST_SHARED_ROWS;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.kdtree.Halos;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The top of the KD-tree, grown on the sample: which shard owns each training row, and which others get a copy.
 *
 * @param largestShard an estimate of the most rows that one shard holds, with its halo
 *
 */
record Sharding(Coordinates coordinates, List<FamilyPrior> priors, KdTree tree, Halos halos, long largestShard)
        implements Serializable {

    /** A wide table's shards are cut to about this many numbers, 24 MB, to stay well within a task result. */
    private static final int SHARD_VALUES = 3_000_000;

    /** Every query is compared with every cell of its shard. */
    private static final int MOST_CELLS_PER_SHARD = 1024;

    /** A shard is placed by at least this many sampled rows; on billions of rows, shards grow instead. */
    private static final int LEAST_SAMPLED_ROWS = 16;

    /** A task holds a shard's rows as they arrived, merged, embedded and saved. */
    private static final int COPIES_IN_TASK = 5;

    private static final long MEGABYTE = 1 << 20;

    static Sharding plan(Coordinates coordinates, List<FamilyPrior> priors, TrainingTable table) {
        Rows sample = coordinates.ofTrainingRows(table.sample());
        long rowCount = table.rowCount();
        List<CellShape> shapes = priors.stream().map(FamilyPrior::shape).toList();
        long rows = Math.min(SHARD_ROWS, SHARD_VALUES / (coordinates.dimensions() + 2));
        for (CellShape shape : shapes) {
            rows = Math.min(rows, (long) shape.maxRows() * MOST_CELLS_PER_SHARD);
        }
        for (CellShape shape : shapes) {
            rows = Math.max(rows, shape.maxRows());
        }
        // The experts save something for each class and row.
        rows = Math.max(
                Math.min(rows, LEAST_SHARED_ROWS), rows / table.classes().outputs());
        double rowsPerSampled = (double) rowCount / sample.count();
        Points embedded = priors.get(0).prior().embed(sample.points());
        int sampledRows = (int) Math.min(sample.count(), Math.ceil(rows / rowsPerSampled));
        KdTree.Cut cut = KdTree.cut(embedded, Math.max(LEAST_SAMPLED_ROWS, sampledRows));
        boolean overlaps = cut.tree().leaves() > 1 && shapes.stream().anyMatch(shape -> shape.correlationDegree() > 1);
        double halo = overlaps ? HALO_SHARE : 0;
        int largest = Arrays.stream(cut.members())
                .mapToInt(members -> members.length)
                .max()
                .orElseThrow();
        return new Sharding(
                coordinates,
                priors,
                cut.tree(),
                new Halos(cut, embedded, halo),
                Math.round(largest * rowsPerSampled * (1 + halo)));
    }

    /** Refuses a plan whose largest task would not fit, before any time is spent on it. */
    void requireFits(long bytesPerTask) {
        long shardBytes = largestShard * (coordinates.dimensions() + 3) * Double.BYTES;
        for (FamilyPrior familyPrior : priors) {
            CellShape shape = familyPrior.shape();
            int rows = (int) Math.min(largestShard, (long) shape.maxRows() * shape.correlationDegree());
            long needed = COPIES_IN_TASK * shardBytes + familyPrior.prior().bytesToFit(rows);
            if (needed > bytesPerTask || shardBytes > Integer.MAX_VALUE / 2) {
                throw new InvalidInputException(String.format(
                        Locale.ROOT,
                        "A %s expert of %,d rows needs about %,d MB, and a task has %,d MB%s. Lower maxExpertRows"
                                + " (--max-expert-rows) or correlationDegree, or give the executors more memory.",
                        familyPrior.family(),
                        rows,
                        needed / MEGABYTE,
                        bytesPerTask / MEGABYTE,
                        needed > bytesPerTask ? "" : " but can store only 1 GB of rows"));
            }
        }
    }

    /** Addresses a block's rows, in coordinates, to every slice of every shard that needs them. */
    List<Addressed<Piece>> scatter(Block encoded, int slices) {
        Block block = new Block(coordinates.ofTrainingRows(encoded), encoded.hashes());
        int[] owners = new int[block.count()];
        Map<Integer, IntStream.Builder> copies = new TreeMap<>();
        if (tree.leaves() > 1) {
            Points embedded = priors.get(0).prior().embed(block.rows().points());
            double[] offsets = new double[embedded.dimensions()];
            for (int index = 0; index < owners.length; index++) {
                int row = index;
                owners[row] = tree.ownerOf(embedded, row, block.hashes()[row]);
                halos.forEachLeafNear(embedded, row, offsets, shard -> {
                    if (shard != owners[row]) {
                        copies.computeIfAbsent(shard, first -> IntStream.builder())
                                .add(row);
                    }
                });
            }
        }
        List<Addressed<Piece>> pieces = new ArrayList<>();
        int[][] owned = Indices.group(owners, tree.leaves());
        for (int shard = 0; shard < owned.length; shard++) {
            IntStream.Builder copied = copies.get(shard);
            if (owned[shard].length > 0 || copied != null) {
                Piece piece = new Piece(
                        block.select(owned[shard]),
                        block.select(
                                copied == null ? new int[0] : copied.build().toArray()));
                for (int slice = 0; slice < slices; slice++) {
                    pieces.add(new Addressed<>(shard * slices + slice, piece));
                }
            }
        }
        return pieces;
    }

    /** Some rows that a shard owns, and some of its halo. */
    record Piece(Block owned, Block halo) implements Serializable {}
}
