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
    private RankHashes() {}

    /** Copies share their hash, groups their fold, and the folds are as even as these allow. */
    static Block rehash(Block table, int[] featureOrder, boolean grouped, long seed) {
        Rows rows = table.rows();
        long[] hashes = new long[table.count()];
        Arrays.setAll(hashes, row -> Hashes.combine(seed, grouped ? table.hashes()[row] & Block.FOLD_BITS : 0));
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
        long[] units = IntStream.range(0, hashes.length)
                .mapToLong(row -> grouped ? table.hashes()[row] & Block.FOLD_BITS : hashes[originals[row]])
                .toArray();
        long[] ascending = Arrays.stream(units).sorted().distinct().toArray();
        return new Block(
                rows,
                IntStream.range(0, hashes.length)
                        .mapToLong(row ->
                                Block.inFoldOf(Arrays.binarySearch(ascending, units[row]), hashes[originals[row]]))
                        .toArray());
    }

    private static void mixInRanks(long[] hashes, double[] values) {
        double[] ascending = Arrays.stream(values).sorted().distinct().toArray();
        Arrays.setAll(hashes, row -> Hashes.combine(hashes[row], Arrays.binarySearch(ascending, values[row])));
    }
}
