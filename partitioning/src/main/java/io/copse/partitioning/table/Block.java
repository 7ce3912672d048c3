package io.copse.partitioning.table;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.engine.Distributed.Addressed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Training rows in transit.
 *
 * @param hashes of each row's content and the seed: uniform, and the same wherever the row lies
 */
public record Block(Rows rows, long[] hashes) implements Serializable {
    /** The bits of a hash that decide its fold. */
    static final long FOLD_BITS = 0xFFFF;

    public static Block empty(int dimensions) {
        return new Block(Rows.unweighted(Points.zeros(0, dimensions), new double[0]), new long[0]);
    }

    /**
     * The rows of all blocks by ascending hash: an order that is random, yet independent of how they arrived. Copies of
     * one row are given hashes of their own, so that they do not clump; the first keeps its hash, and all their fold.
     */
    public static Block merge(List<Block> blocks, int dimensions) {
        Block all = concat(blocks, dimensions);
        long[] hashes = all.hashes;
        int[] order = Indices.ascending(hashes);
        boolean repeats = false;
        for (int i = 1, first = 0; i < order.length; i++) {
            if (hashes[order[i]] == hashes[order[first]]) {
                hashes[order[i]] = inFoldOf(hashes[order[first]], Hashes.combine(hashes[order[first]], i - first));
                repeats = true;
            } else {
                first = i;
            }
        }
        return all.select(repeats ? Indices.ascending(hashes) : order);
    }

    /** The indices of about the given share of the rows, chosen by hash alone. */
    public int[] lowestHashes(double share) {
        return IntStream.range(0, count())
                .filter(row -> Hashes.uniform(hashes[row]) < share)
                .toArray();
    }

    /** Sends each row to its group. */
    public List<Addressed<Block>> deal(int[] groupOf, int groups) {
        int[][] members = Indices.group(groupOf, groups);
        return IntStream.range(0, groups)
                .filter(group -> members[group].length > 0)
                .mapToObj(group -> new Addressed<>(group, select(members[group])))
                .toList();
    }

    /** Into groups that depend on the rows' content alone. */
    public List<Addressed<Block>> dealByHash(int groups) {
        return deal(
                Arrays.stream(hashes)
                        .mapToInt(hash -> Math.floorMod(hash >>> Long.bitCount(FOLD_BITS), groups))
                        .toArray(),
                groups);
    }

    /** Which of some folds a row is in. Copies of a row share their fold, and so do the rows of a group. */
    public static int foldOf(long hash, int folds) {
        return (int) (hash & FOLD_BITS) % folds;
    }

    /** The hash, moved to the fold of another. */
    public static long inFoldOf(long other, long hash) {
        return (hash & ~FOLD_BITS) | (other & FOLD_BITS);
    }

    /** A copy of the rows, one block after another. */
    public static Block concat(List<Block> blocks, int dimensions) {
        return blocks.isEmpty()
                ? empty(dimensions)
                : new Block(
                        Rows.concat(blocks.stream().map(Block::rows).toList()),
                        blocks.stream()
                                .flatMapToLong(block -> Arrays.stream(block.hashes))
                                .toArray());
    }

    public int count() {
        return hashes.length;
    }

    /** A copy of the first rows, or of all if there are no more. */
    public Block first(int most) {
        return select(Indices.range(Math.min(most, count())));
    }

    public Block select(int[] indices) {
        return new Block(rows.select(indices), Indices.select(hashes, indices));
    }
}
