package io.copse.kernels.specialist.forest;

/**
 * What sends a point to a node's left child.
 *
 * @param threshold for a number, the largest value that goes left
 * @param levels for a category, a bit for each level that goes left; 0 for a number
 */
record SplitRule(int column, double threshold, int levels) {
    static boolean goesLeft(double value, double threshold, int levels) {
        return levels == 0 ? value <= threshold : ((levels >>> (int) value) & 1) != 0;
    }

    boolean goesLeft(double value) {
        return goesLeft(value, threshold, levels);
    }
}
