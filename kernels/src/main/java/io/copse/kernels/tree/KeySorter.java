package io.copse.kernels.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sorts keys under a bit order and finds where neighbours first differ. Nearly every optimiser step changes the order,
 * so this is the hot path of training.
 *
 * <p>A key's leading bits are permuted by byte tables and packed with its index into one long, which a radix sort then
 * moves. Later chunks of the key are permuted only for keys that are still tied.
 */
final class KeySorter {
    private static final int INSERTION_SORT_LIMIT = 20;
    private static final int MAX_DIGIT_BITS = 11;

    private final Keys keys;
    private final int indexBits;
    private final int chunkBits;
    private final long[] packed;
    private final long[] spare;
    private final int[] splitRanks;
    private final int[] @Nullable [] bucketEnds = new int[Long.SIZE][];
    private int[] order = {};
    private @Nullable ChunkTable[] tables = {};

    KeySorter(Keys keys) {
        this.keys = keys;
        indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(keys.count());
        chunkBits = Long.SIZE - 1 - indexBits;
        packed = new long[keys.count()];
        spare = new long[keys.count()];
        splitRanks = new int[keys.count()];
    }

    /** Sorts by the given bit at each rank. */
    void sort(int[] bitOrder) {
        order = bitOrder;
        tables = new ChunkTable[order.length / chunkBits + 1];
        for (int key = 0; key < packed.length; key++) {
            packed[key] = key;
        }
        tableOf(0).permuteAll(keys, packed);
        sortByChunk(0, packed.length, 0);
        splitRanks[packed.length - 1] = -1;
    }

    int keyAt(int position) {
        return (int) packed[position] & ((1 << indexBits) - 1);
    }

    /**
     * The first rank at which the keys at this position and the next differ: the number of bits if they are equal, and
     * -1 after the last key.
     */
    int splitRankAfter(int position) {
        return splitRanks[position];
    }

    /** The leading chunk of the key at this position. */
    private long prefixAt(int position) {
        return packed[position] >>> indexBits << indexBits;
    }

    private ChunkTable tableOf(int chunk) {
        ChunkTable table = tables[chunk];
        if (table == null) {
            table = ChunkTable.of(order, chunk * chunkBits, chunkBits);
            tables[chunk] = table;
        }
        return table;
    }

    /** Sorts keys that are tied on all earlier chunks. */
    private void breakTies(int from, int to, int chunk) {
        if (chunk * chunkBits >= order.length) {
            Arrays.fill(splitRanks, from, to - 1, order.length);
            return;
        }
        ChunkTable table = tableOf(chunk);
        long shared = prefixAt(from);
        for (int position = from; position < to; position++) {
            int key = keyAt(position);
            packed[position] = table.permute(keys, key) | key;
        }
        sortByChunk(from, to, chunk);
        for (int position = from; position < to; position++) {
            packed[position] = shared | keyAt(position);
        }
    }

    private void sortByChunk(int from, int to, int chunk) {
        radixSort(from, to, 0);
        int tiedFrom = from;
        for (int position = from; position < to; position++) {
            boolean last = position == to - 1;
            long difference = last ? -1 : packed[position] ^ packed[position + 1];
            if (difference >>> indexBits != 0) {
                if (!last) {
                    splitRanks[position] = chunk * chunkBits + Long.numberOfLeadingZeros(difference) - 1;
                }
                if (position > tiedFrom) {
                    breakTies(tiedFrom, position + 1, chunk + 1);
                }
                tiedFrom = position + 1;
            }
        }
    }

    private void radixSort(int from, int to, int depth) {
        if (to - from <= INSERTION_SORT_LIMIT) {
            insertionSort(from, to);
            return;
        }
        long varying = 0;
        for (int position = from; position < to; position++) {
            varying |= packed[position] ^ packed[from];
        }
        if (varying >>> indexBits == 0) {
            return;
        }
        int highest = Long.SIZE - Long.numberOfLeadingZeros(varying);
        int digitBits = Math.min(MAX_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(to - from));
        int[] ends = scatter(from, to, highest - digitBits, 1 << digitBits, depth);
        // Small buckets are finished together: one insertion pass is cheaper than a call for each.
        int unsortedFrom = from;
        int start = from;
        for (int digit = 0; digit < 1 << digitBits; digit++) {
            if (ends[digit] - start > INSERTION_SORT_LIMIT) {
                insertionSort(unsortedFrom, start);
                radixSort(start, ends[digit], depth + 1);
                unsortedFrom = ends[digit];
            }
            start = ends[digit];
        }
        insertionSort(unsortedFrom, to);
    }

    /** One stable counting pass; returns where each bucket ends. */
    private int[] scatter(int from, int to, int shift, int buckets, int depth) {
        int[] ends = bucketEnds[depth];
        if (ends == null) {
            ends = new int[1 << MAX_DIGIT_BITS];
            bucketEnds[depth] = ends;
        }
        Arrays.fill(ends, 0, buckets, 0);
        for (int position = from; position < to; position++) {
            ends[(int) (packed[position] >>> shift) & (buckets - 1)]++;
        }
        int start = from;
        for (int digit = 0; digit < buckets; digit++) {
            int size = ends[digit];
            ends[digit] = start;
            start += size;
        }
        for (int position = from; position < to; position++) {
            long entry = packed[position];
            spare[ends[(int) (entry >>> shift) & (buckets - 1)]++] = entry;
        }
        System.arraycopy(spare, from, packed, from, to - from);
        return ends;
    }

    private void insertionSort(int from, int to) {
        for (int next = from + 1; next < to; next++) {
            long entry = packed[next];
            int position = next;
            for (; position > from && packed[position - 1] > entry; position--) {
                packed[position] = packed[position - 1];
            }
            packed[position] = entry;
        }
    }
}
