package io.copse.partitioning.table;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.engine.Distributed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Draws a bounded sample by the rows' hashes. Identical rows share a hash and would be taken all or none, so they travel
 * once, with a count, and are thinned on the driver.
 */
final class Sampler {
    /** A draw with fewer distinct rows than this share of the wanted size is repeated with a wider net. */
    private static final double LEAST_DISTINCT_SHARE = 1.0 / 8;

    private Sampler() {}

    /** About {@code size} rows, or all if there are no more than that. */
    static Block draw(Distributed<Block> blocks, long rowCount, int size, int dimensions) {
        double share = (double) size / rowCount;
        while (true) {
            double net = share;
            DistinctRows tally = blocks.reduce(
                    "Sampling rows",
                    new DistinctRows(Block.empty(dimensions), new long[0]),
                    block -> DistinctRows.of(block.select(block.lowestHashes(net))),
                    DistinctRows::merge);
            if (share >= 1 || tally.counts.length >= LEAST_DISTINCT_SHARE * size) {
                return tally.thinnedTo(size);
            }
            share *= size / 2.0 / Math.max(1, tally.counts.length);
        }
    }

    /** Distinct rows by ascending hash, and how often each occurs. */
    private record DistinctRows(Block distinct, long[] counts) implements Serializable {
        static DistinctRows of(Block block) {
            long[] ones = new long[block.count()];
            Arrays.fill(ones, 1);
            return of(block, ones);
        }

        static DistinctRows of(Block block, long[] counts) {
            int[] order = Indices.ascending(block.hashes());
            long[] summed = new long[order.length];
            int kept = 0;
            for (int row : order) {
                if (kept == 0 || block.hashes()[row] != block.hashes()[order[kept - 1]]) {
                    order[kept++] = row;
                }
                summed[kept - 1] += counts[row];
            }
            return new DistinctRows(block.select(Arrays.copyOf(order, kept)), Arrays.copyOf(summed, kept));
        }

        DistinctRows merge(DistinctRows other) {
            if (counts.length == 0 || other.counts.length == 0) {
                return counts.length == 0 ? other : this;
            }
            Block both = new Block(
                    Rows.concat(List.of(distinct.rows(), other.distinct.rows())),
                    concat(distinct.hashes(), other.distinct.hashes()));
            return of(both, concat(counts, other.counts));
        }

        Block thinnedTo(int size) {
            double keptShare = Math.min(1, (double) size / Arrays.stream(counts).sum());
            IntStream.Builder copies = IntStream.builder();
            for (int row = 0; row < counts.length; row++) {
                double rounding = Hashes.uniform(Hashes.combine(distinct.hashes()[row], size));
                for (long copy = (long) (keptShare * counts[row] + rounding); copy > 0; copy--) {
                    copies.add(row);
                }
            }
            return Block.merge(
                    List.of(distinct.select(copies.build().toArray())),
                    distinct.rows().dimensions());
        }

        private static long[] concat(long[] first, long[] second) {
            return LongStream.concat(Arrays.stream(first), Arrays.stream(second))
                    .toArray();
        }
    }
}
