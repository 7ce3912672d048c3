package io.copse.kernels.boosting;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;

/** The leaf of each of some rows in one tree at a time. One thread's workspace. */
final class Leaves {
    static final long EACH_BYTE = 0x0101_0101_0101_0101L;

    /** Unsigned, and padded as {@link BinnedRows} are. */
    final byte[] ofRow;

    private final BinnedRows binned;
    private final long[] words;
    private final LongBuffer rowsAsWords;

    Leaves(BinnedRows binned) {
        this.binned = binned;
        words = new long[BinnedRows.wordsFor(binned.rows())];
        ofRow = new byte[Long.BYTES * words.length];
        rowsAsWords = ByteBuffer.wrap(ofRow).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
    }

    /** Sends the rows down a tree, eight to a word. */
    byte[] in(ObliviousTree tree) {
        Arrays.fill(words, 0);
        for (int split = 0; split < tree.columns().length; split++) {
            addSplit(binned.wordsOf(tree.columns()[split]), tree.borders()[split], split, words);
        }
        rowsAsWords.put(0, words);
        return ofRow;
    }

    /** A bin above the border carries into its byte's top bit. The compiler vectorises this. */
    static void addSplit(long[] binned, int border, int split, long[] leaves) {
        long complements = EACH_BYTE * (Byte.MAX_VALUE - border);
        int shift = Byte.SIZE - 1 - split;
        for (int word = 0; word < leaves.length; word++) {
            leaves[word] |= ((binned[word] + complements) & (EACH_BYTE << (Byte.SIZE - 1))) >>> shift;
        }
    }
}
