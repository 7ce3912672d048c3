package io.copse.kernels.tree;

/**
 * Bit strings of equal length.
 *
 * @param words bit {@code b} of key {@code i} is bit {@code b % 64} of {@code words[i * width + b / 64]}
 * @param width words per key
 */
public record Keys(long[] words, int count, int width) {
    public static Keys zeros(int count, int bits) {
        int width = Math.max(1, (bits + Long.SIZE - 1) / Long.SIZE);
        return new Keys(new long[Math.multiplyExact(count, width)], count, width);
    }

    int bit(int key, int bit) {
        return (int) (words[key * width + (bit >>> 6)] >>> bit) & 1;
    }

    /** Bits {@code 8 * index} to {@code 8 * index + 7} of a key. */
    int byteAt(int key, int index) {
        return (int) (words[key * width + (index >>> 3)] >>> (index << 3)) & 0xFF;
    }

    Keys select(int[] indices) {
        long[] selected = new long[indices.length * width];
        for (int i = 0; i < indices.length; i++) {
            for (int word = 0; word < width; word++) {
                selected[i * width + word] = words[indices[i] * width + word];
            }
        }
        return new Keys(selected, indices.length, width);
    }
}
