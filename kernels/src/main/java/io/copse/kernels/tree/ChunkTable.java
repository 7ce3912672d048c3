package io.copse.kernels.tree;

import java.util.Arrays;

/**
 * Gathers a run of ranks of a bit order from a key, by one lookup per byte that holds any of them. The run's first rank
 * lands just below a long's sign bit, so that results sort as the keys do.
 *
 * @param bytes which bytes of a key feed the chunk
 * @param permuted for each of those, where each of its values lands
 */
record ChunkTable(int[] bytes, long[] permuted) {
    private static final int BYTE_VALUES = 256;
    private static final int BLOCK_KEYS = 512;

    static ChunkTable of(int[] order, int firstRank, int ranks) {
        int keyBytes = order.length / Byte.SIZE + 1;
        long[] targetOfBit = new long[keyBytes * Byte.SIZE];
        boolean[] needed = new boolean[keyBytes];
        for (int rank = firstRank; rank < Math.min(order.length, firstRank + ranks); rank++) {
            targetOfBit[order[rank]] = 1L << (Long.SIZE - 2 - (rank - firstRank));
            needed[order[rank] / Byte.SIZE] = true;
        }
        int[] bytes = new int[keyBytes];
        int used = 0;
        for (int index = 0; index < keyBytes; index++) {
            if (needed[index]) {
                bytes[used++] = index;
            }
        }
        long[] permuted = new long[used * BYTE_VALUES];
        for (int slot = 0; slot < used; slot++) {
            for (int value = 1; value < BYTE_VALUES; value++) {
                permuted[slot * BYTE_VALUES + value] = permuted[slot * BYTE_VALUES + (value & (value - 1))]
                        | targetOfBit[bytes[slot] * Byte.SIZE + Integer.numberOfTrailingZeros(value)];
            }
        }
        return new ChunkTable(Arrays.copyOf(bytes, used), permuted);
    }

    /** The rank, within the run, at which two unequal chunks first differ. */
    static int firstDifference(long chunk, long other) {
        return Long.numberOfLeadingZeros(chunk ^ other) - 1;
    }

    long permute(Keys keys, int key) {
        long chunk = 0;
        for (int slot = 0; slot < bytes.length; slot++) {
            chunk |= permuted[slot * BYTE_VALUES + keys.byteAt(key, bytes[slot])];
        }
        return chunk;
    }

    /** Ors each key's chunk into its entry. Going byte by byte over a block keeps one table in the cache. */
    void permuteAll(Keys keys, long[] chunks) {
        long[] words = keys.words();
        int width = keys.width();
        for (int from = 0; from < keys.count(); from += BLOCK_KEYS) {
            int to = Math.min(keys.count(), from + BLOCK_KEYS);
            for (int slot = 0; slot < bytes.length; slot++) {
                int table = slot * BYTE_VALUES;
                int word = bytes[slot] / Long.BYTES;
                int shift = bytes[slot] % Long.BYTES * Byte.SIZE;
                for (int key = from; key < to; key++) {
                    chunks[key] |= permuted[table + ((int) (words[key * width + word] >>> shift) & 0xFF)];
                }
            }
        }
    }
}
