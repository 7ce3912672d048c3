package io.copse.partitioning.table;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Hashes a whole small table by the ranks of its values. Hashes decide folds and orders, which matter when rows are
 * few, and ranks do not change with a column's units.
 */
final class RankHashes {
    /** So many bits of a hash order the rows of one label. */
    private static final int TIE_BITS = 40;

    private RankHashes() {}

    /**
     * Copies share their hash, groups their fold, and the folds are as even as these allow. Without groups, rows are
     * dealt to folds in the order of their labels, so that each fold is like the whole table whatever the seed.
     */
    static Block rehash(Block table, int[] featureOrder, boolean grouped, long seed) {
        Rows rows = table.rows();
        long[] hashes = new long[table.count()];
        Arrays.setAll(hashes, row -> grouped ? table.hashes()[row] & Block.FOLD_BITS : 0);
        mixInRanks(hashes, rows.labels());
        mixInRanks(hashes, rows.weights());
        Arrays.stream(featureOrder)
                .forEach(feature -> mixInRanks(hashes, rows.points().column(feature)));
        int[] originals = grouped ? Indices.range(table.count()) : Copies.originals(table);
        Map<Long, Integer> occurrences = new HashMap<>();
        for (int row = 0; row < hashes.length; row++) {
            if (originals[row] == row) {
                hashes[row] = Hashes.combine(hashes[row], occurrences.merge(hashes[row], 1, Integer::sum));
            }
        }
        long[] labelRanks = ranks(rows.labels());
        long[] units = IntStream.range(0, hashes.length)
                .mapToLong(row -> grouped
                        ? table.hashes()[row] & Block.FOLD_BITS
                        : (labelRanks[row] << TIE_BITS) | (hashes[originals[row]] >>> (Long.SIZE - TIE_BITS)))
                .toArray();
        long[] ascending = Arrays.stream(units).sorted().distinct().toArray();
        return new Block(
                rows,
                IntStream.range(0, hashes.length)
                        .mapToLong(row -> Block.inFoldOf(
                                Arrays.binarySearch(ascending, units[row]),
                                Hashes.combine(seed, hashes[originals[row]])))
                        .toArray());
    }

    private static void mixInRanks(long[] hashes, double[] values) {
        long[] ranks = ranks(values);
        Arrays.setAll(hashes, row -> Hashes.combine(hashes[row], ranks[row]));
    }

    private static long[] ranks(double[] values) {
        double[] ascending = Arrays.stream(values).sorted().distinct().toArray();
        return Arrays.stream(values)
                .mapToLong(value -> Arrays.binarySearch(ascending, value))
                .toArray();
    }
}
