package io.copse.kernels.boosting;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The bin of each row in each column, twice: as bytes to look one row up, and eight to a word to compare many at once.
 *
 * @param words row {@code r} is byte {@code r % 8} of word {@code r / 8}, counted from the low end
 */
public record BinnedRows(int rows, byte[][] bytes, long[][] words) {
    /** Each column is padded to whole words. */
    static BinnedRows of(int rows, byte[][] bytes) {
        return new BinnedRows(rows, bytes, new long[bytes.length][]);
    }

    /** Made when first needed. Not for use by several threads. */
    long[] wordsOf(int column) {
        if (words[column] == null) {
            words[column] = new long[wordsFor(rows)];
            ByteBuffer.wrap(bytes[column])
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asLongBuffer()
                    .get(words[column]);
        }
        return words[column];
    }

    static int wordsFor(int rows) {
        return (rows + Long.BYTES - 1) / Long.BYTES;
    }

    byte[] ofRow(int row) {
        byte[] binned = new byte[bytes.length];
        for (int column = 0; column < binned.length; column++) {
            binned[column] = bytes[column][row];
        }
        return binned;
    }

    /** The same, but that in some columns each row has the bin of the same row among as many others. */
    public BinnedRows replaced(boolean[] columns, BinnedRows others) {
        byte[][] moved = new byte[bytes.length][];
        Arrays.setAll(moved, column -> (columns[column] ? others : this).bytes[column]);
        return of(rows, moved);
    }
}
