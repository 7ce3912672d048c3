package io.copse.kernels.tree;

import java.io.Serializable;
import java.util.Arrays;

/**
 * What the keys of a family's trees are made of.
 *
 * @param bits how many each feature gets
 * @param rotated the features that a member's {@link Rotation} combines; none if it has no such directions
 */
public record Digits(int[] bits, int[] rotated) implements Serializable {
    private static final int BITS_PER_DIRECTION = 5;

    public static Digits ofFeatures(int[] bits) {
        return new Digits(bits, new int[0]);
    }

    /** The features' bits, and then those of the directions. */
    int[] bitsWith(Rotation rotation) {
        int[] all = Arrays.copyOf(bits, bits.length + rotation.count());
        Arrays.fill(all, bits.length, all.length, BITS_PER_DIRECTION);
        return all;
    }
}
