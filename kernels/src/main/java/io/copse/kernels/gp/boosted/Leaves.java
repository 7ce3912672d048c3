package io.copse.kernels.gp.boosted;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;

/** The leaf of each of some rows in one tree at a time. One thread's workspace. */
final class Leaves {
    private static final long EACH_BYTE = 0x0101_0101_0101_0101L;

    /** Unsigned, and padded as {@link Codes} are. */
    final byte[] ofRow;

    private final Codes codes;
    private final long[] words;
    private final LongBuffer rowsAsWords;

    Leaves(Codes codes) {
        this.codes = codes;
        words = new long[Codes.wordsFor(codes.rows())];
        ofRow = new byte[Long.BYTES * words.length];
        rowsAsWords = ByteBuffer.wrap(ofRow).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
    }

    /** Sends the rows down a tree, eight to a word. */
    byte[] in(ShallowTree tree) {
        Arrays.fill(words, 0);
        for (int digit = 0; digit < tree.columns().length; digit++) {
            addDigit(
                    codes.words()[tree.columns()[digit]],
                    EACH_BYTE * (Byte.MAX_VALUE - tree.borders()[digit]),
                    digit,
                    words);
        }
        rowsAsWords.put(0, words);
        return ofRow;
    }

    /** A code above the border carries into its byte's top bit. The compiler vectorises this. */
    private static void addDigit(long[] codes, long complements, int digit, long[] leaves) {
        int shift = Byte.SIZE - 1 - digit;
        for (int word = 0; word < leaves.length; word++) {
            leaves[word] |= ((codes[word] + complements) & (EACH_BYTE << (Byte.SIZE - 1))) >>> shift;
        }
    }
}
