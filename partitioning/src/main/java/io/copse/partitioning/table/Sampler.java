package io.copse.partitioning.table;

import io.copse.kernels.data.Hashes;
import io.copse.partitioning.engine.Distributed;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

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
            Tally tally = blocks.reduce(
                    "Sampling rows",
                    Tally.of(Block.empty(dimensions)),
                    block -> Tally.of(block.select(block.lowestHashes(net))),
                    (one, other) -> Tally.sum(List.of(one, other), dimensions));
            if (share >= 1 || tally.counts().length >= LEAST_DISTINCT_SHARE * size) {
                return thinned(tally, size);
            }
            share *= size / 2.0 / Math.max(1, tally.counts().length);
        }
    }

    private static Block thinned(Tally tally, int size) {
        Block distinct = tally.distinct();
        double keptShare = Math.min(1, size / Arrays.stream(tally.counts()).sum());
        IntStream.Builder copies = IntStream.builder();
        for (int row = 0; row < distinct.count(); row++) {
            double rounding = Hashes.uniform(Hashes.combine(distinct.hashes()[row], size));
            for (long copy = (long) (keptShare * tally.counts()[row] + rounding); copy > 0; copy--) {
                copies.add(row);
            }
        }
        return Block.merge(
                List.of(distinct.select(copies.build().toArray())),
                distinct.rows().dimensions());
    }
}
