package io.copse.kernels.boosting;

import java.util.Arrays;

/**
 * For each node of a tree's present level, the gradient and hessian of the rows in or below each bin. The bins of all
 * searched columns lie in one run, which makes the loops long enough to vectorise. One thread's workspace.
 */
final class Histograms {
    private final float precision;
    private final float[][] gradients;
    private final float[][] hessians;
    private final float[] gains;

    /** By parent node and bin, as {@link CountedRows} packs them. */
    private final long[] counted;

    private int[] starts = {};
    private int[] directions = {};
    private int size;

    Histograms(int mostBins, int depth, double precision) {
        this.precision = (float) precision;
        gradients = new float[1 << Math.max(depth - 1, Math.min(depth, SplitSearch.REVISED_LEVELS))][mostBins];
        hessians = new float[gradients.length][mostBins];
        gains = new float[mostBins];
        counted = new long[mostBins * gradients.length / 2];
    }

    /** Begins a tree on columns whose bins start at these places; the last is their total. Each has a direction, or none has. */
    void begin(int[] columnStarts, int[] columnDirections) {
        directions = columnDirections;
        starts = columnStarts;
        size = starts[starts.length - 1];
    }

    int size() {
        return size;
    }

    /** Moves on to a level. The rows are those on one side of the last split; the other is what they leave of its parent. */
    void descend(int split, CountedRows rows, boolean countedUpper, byte[][] columns) {
        int parents = split == 0 ? 0 : 1 << (split - 1);
        Arrays.fill(counted, 0, size * Math.max(1, parents), 0);
        rows.addTo(counted, columns, starts, 0);
        for (int node = 0; node < Math.max(1, parents); node++) {
            int first = countedUpper ? node + parents : node;
            int other = countedUpper ? node : node + parents;
            if (!countedUpper) {
                swap(gradients, first, other);
                swap(hessians, first, other);
            }
            accumulate(size * node, 0, gradients[first], hessians[first], rows);
            if (split > 0) {
                subtract(gradients[other], gradients[first]);
                subtract(hessians[other], hessians[first]);
            }
        }
    }

    /** Takes the first of a level's splits away, as {@link CountedRows#dropFirstSplit} does. */
    void dropFirstSplit(int level) {
        for (int node = 0; node < 1 << (level - 1); node++) {
            add(gradients[2 * node], gradients[2 * node + 1]);
            add(hessians[2 * node], hessians[2 * node + 1]);
            swap(gradients, node, 2 * node);
            swap(hessians, node, 2 * node);
        }
    }

    /** Counts all rows of a level in the columns that have just been added, from the given one on. */
    void countFrom(int firstColumn, int level, CountedRows rows, byte[][] columns) {
        Arrays.fill(counted, 0, size << level, 0);
        rows.countAll(size);
        rows.addTo(counted, columns, starts, firstColumn);
        for (int node = 0; node < 1 << level; node++) {
            accumulate(size * node, firstColumn, gradients[node], hessians[node], rows);
        }
    }

    /** For each bin, the present level's merit if it is cut above that bin. */
    float[] merits(int level) {
        Arrays.fill(gains, 0, size, 0);
        for (int node = 0; node < 1 << level; node++) {
            addGains(gradients[node], hessians[node]);
        }
        return gains;
    }

    private void accumulate(int from, int firstColumn, float[] gradient, float[] hessian, CountedRows rows) {
        // Every column sums to the same, so taking that off each one's first bin starts the running sum afresh.
        long total = 0;
        for (int bin = starts[firstColumn]; bin < starts[firstColumn + 1]; bin++) {
            total += counted[from + bin];
        }
        for (int column = firstColumn + 1; column < starts.length - 1; column++) {
            counted[from + starts[column]] -= total;
        }
        float gradientUnit = rows.gradientUnit;
        float hessianUnit = rows.hessianUnit;
        long soFar = 0;
        for (int bin = starts[firstColumn]; bin < size; bin++) {
            soFar += counted[from + bin];
            gradient[bin] = gradientUnit * (int) (soFar >> Integer.SIZE);
            hessian[bin] = hessianUnit * (int) soFar;
        }
    }

    private void addGains(float[] gradient, float[] hessian) {
        float allGradient = gradient[size - 1];
        float allHessian = hessian[size - 1];
        if (allHessian > 0) {
            addGains(gains, gradient, hessian, allGradient, allHessian + precision, precision, size);
            for (int column = 0; column < directions.length; column++) {
                if (directions[column] != 0) {
                    takeBackContraryGains(column, gradient, hessian);
                }
            }
        }
    }

    /** The two sides of such a cut would be pooled again. */
    private void takeBackContraryGains(int column, float[] gradient, float[] hessian) {
        float allGradient = gradient[size - 1];
        float allHessian = hessian[size - 1] + precision;
        for (int bin = starts[column]; bin < starts[column + 1]; bin++) {
            float rest = allGradient - gradient[bin];
            float below = gradient[bin] / (hessian[bin] + precision);
            float above = rest / (allHessian - hessian[bin]);
            if (directions[column] * (above - below) < 0) {
                gains[bin] -= below * gradient[bin] + above * rest - allGradient * allGradient / allHessian;
            }
        }
    }

    private static void addGains(
            float[] gains,
            float[] gradient,
            float[] hessian,
            float allGradient,
            float allHessian,
            float precision,
            int count) {
        for (int bin = 0; bin < count; bin++) {
            float rest = allGradient - gradient[bin];
            gains[bin] += gradient[bin] * gradient[bin] / (hessian[bin] + precision)
                    + rest * rest / (allHessian - hessian[bin]);
        }
    }

    private void add(float[] to, float[] part) {
        for (int bin = 0; bin < size; bin++) {
            to[bin] += part[bin];
        }
    }

    private void subtract(float[] from, float[] part) {
        for (int bin = 0; bin < size; bin++) {
            from[bin] -= part[bin];
        }
    }

    private static void swap(float[][] nodes, int first, int second) {
        float[] spare = nodes[first];
        nodes[first] = nodes[second];
        nodes[second] = spare;
    }
}
