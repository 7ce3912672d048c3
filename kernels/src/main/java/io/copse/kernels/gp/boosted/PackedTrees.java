package io.copse.kernels.gp.boosted;

import java.util.Arrays;
import java.util.List;

/** Trees laid end to end, so that one row goes through thousands without following a reference for each. */
final class PackedTrees {
    /** For each tree and digit, the column over the border's byte. A shallower tree is padded with digits that are 0. */
    private final int[] digits;

    private final float[] values;
    private final int depth;

    PackedTrees(List<ShallowTree> trees) {
        depth = trees.stream().mapToInt(tree -> tree.columns().length).max().orElse(0);
        digits = new int[trees.size() * depth];
        values = new float[trees.size() << depth];
        Arrays.fill(digits, Byte.MAX_VALUE);
        for (int index = 0; index < trees.size(); index++) {
            ShallowTree tree = trees.get(index);
            for (int digit = 0; digit < tree.columns().length; digit++) {
                digits[index * depth + digit] = (tree.columns()[digit] << Byte.SIZE) | tree.borders()[digit];
            }
            System.arraycopy(tree.values(), 0, values, index << depth, tree.values().length);
        }
    }

    /** Adds the first so many trees by fours, rounded as a batch's are. */
    double addByFours(double start, int count, byte[] codes) {
        double sum = start;
        for (int first = 0; first < count; first += 4) {
            int a = 0;
            int b = 0;
            int c = 0;
            int d = 0;
            for (int at = (first + 1) * depth - 1; at >= first * depth; at--) {
                a = 2 * a + bit(digits[at], codes);
                b = 2 * b + bit(digits[at + depth], codes);
                c = 2 * c + bit(digits[at + 2 * depth], codes);
                d = 2 * d + bit(digits[at + 3 * depth], codes);
            }
            sum += (values[(first << depth) + a] + values[((first + 1) << depth) + b])
                    + (values[((first + 2) << depth) + c] + values[((first + 3) << depth) + d]);
        }
        return sum;
    }

    private static int bit(int digit, byte[] codes) {
        return ((digit & Byte.MAX_VALUE) - codes[digit >>> Byte.SIZE]) >>> (Integer.SIZE - 1);
    }
}
