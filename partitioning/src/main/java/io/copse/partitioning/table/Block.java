package io.copse.partitioning.table;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Training rows in transit.
 *
 * @param hashes of each row's content and the seed: uniform, and the same wherever the row lies
 */
public record Block(Rows rows, long[] hashes) implements Serializable {
    public static Block empty(int dimensions) {
        return new Block(Rows.unweighted(Points.zeros(0, dimensions), new double[0]), new long[0]);
    }

    /** The rows of all blocks by ascending hash: an order that is random, yet independent of how they arrived. */
    public static Block merge(List<Block> blocks, int dimensions) {
        if (blocks.isEmpty()) {
            return empty(dimensions);
        }
        List<Rows> rows = new ArrayList<>();
        long[] hashes = new long[blocks.stream().mapToInt(Block::count).sum()];
        int at = 0;
        for (Block block : blocks) {
            rows.add(block.rows);
            System.arraycopy(block.hashes, 0, hashes, at, block.count());
            at += block.count();
        }
        return new Block(Rows.concat(rows), hashes).select(Indices.ascending(hashes));
    }

    public int count() {
        return hashes.length;
    }

    public Block select(int[] indices) {
        return new Block(rows.select(indices), Indices.select(hashes, indices));
    }
}
