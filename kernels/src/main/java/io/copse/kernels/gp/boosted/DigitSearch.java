package io.copse.kernels.gp.boosted;

import java.util.Arrays;

/** Chooses the digits of a {@link ShallowTree} greedily, on some rows and columns. One thread's workspace. */
final class DigitSearch {
    private final int[][] codes;
    private final Bins bins;
    private final int depth;
    private final float precision;

    /** By column, node and bin: the sums over this bin and those below it. */
    private final float[][][] pulls;

    private final float[][][] masses;
    private final float[][] gains;

    /** One column's sums by parent node and bin, the two kinds side by side. */
    private final float[] counted;

    DigitSearch(int[][] codes, Bins bins, int depth, double precision) {
        this.codes = codes;
        this.bins = bins;
        this.depth = depth;
        this.precision = (float) precision;
        pulls = new float[codes.length][][];
        masses = new float[codes.length][][];
        gains = new float[codes.length][];
        counted = new float
                [(Arrays.stream(bins.borders())
                                        .mapToInt(borders -> borders.length)
                                        .max()
                                        .orElse(0)
                                + 1)
                        << depth];
        for (int column = 0; column < codes.length; column++) {
            int size = bins.borders()[column].length + 1;
            pulls[column] = new float[1 << (depth - 1)][size];
            masses[column] = new float[1 << (depth - 1)][size];
            gains[column] = new float[size];
        }
    }

    /**
     * A tree without values.
     *
     * @param columns at least one, and each with a border
     *
     */
    ShallowTree choose(int[] rows, int[] columns, double[] gradient, double[] hessian) {
        int[] chosen = new int[depth];
        int[] borders = new int[depth];
        int[] nodeOf = new int[rows.length];
        Batch batch = new Batch(rows.length);
        for (int at = 0; at < rows.length; at++) {
            batch.add(rows[at], 0, gradient, hessian);
        }
        boolean countedUpper = false;
        for (int digit = 0; digit < depth; digit++) {
            double best = Double.NEGATIVE_INFINITY;
            for (int column : columns) {
                tally(column, digit, batch, countedUpper);
                int border = bestBorder(column, 1 << digit, chosen, borders, digit);
                double gain = border < 0 ? Double.NEGATIVE_INFINITY : gains[column][border];
                if (gain > best) {
                    best = gain;
                    chosen[digit] = column;
                    borders[digit] = border;
                }
            }
            if (best == Double.NEGATIVE_INFINITY) {
                return new ShallowTree(Arrays.copyOf(chosen, digit), Arrays.copyOf(borders, digit), new double[0]);
            }
            if (digit + 1 < depth) {
                countedUpper = split(rows, nodeOf, codes[chosen[digit]], borders[digit], digit);
                batch.count = 0;
                for (int at = 0; at < rows.length; at++) {
                    if ((nodeOf[at] >>> digit == 1) == countedUpper) {
                        batch.add(rows[at], nodeOf[at] & ((1 << digit) - 1), gradient, hessian);
                    }
                }
            }
        }
        return new ShallowTree(chosen, borders, new double[0]);
    }

    /** Returns whether the upper side is the smaller. */
    private static boolean split(int[] rows, int[] nodeOf, int[] column, int border, int digit) {
        int upper = 0;
        for (int at = 0; at < rows.length; at++) {
            int bit = (border - column[rows[at]]) >>> 31;
            nodeOf[at] |= bit << digit;
            upper += bit;
        }
        return 2 * upper < rows.length;
    }

    /** Counts the rows of the last digit's smaller side. The other side is what they leave of its parent. */
    private void tally(int column, int digit, Batch batch, boolean countedUpper) {
        float[][] pull = pulls[column];
        float[][] mass = masses[column];
        int parents = digit == 0 ? 0 : 1 << (digit - 1);
        int first = countedUpper ? parents : 0;
        int size = gains[column].length;
        Arrays.fill(counted, 0, 2 * size * Math.max(1, parents), 0);
        batch.addTo(counted, size, codes[column]);
        for (int node = 0; node < Math.max(1, parents); node++) {
            if (!countedUpper) {
                swap(pull, node, node + parents);
                swap(mass, node, node + parents);
            }
            accumulate(2 * size * node, pull[first + node], mass[first + node]);
            if (digit > 0) {
                subtract(pull[parents - first + node], pull[first + node]);
                subtract(mass[parents - first + node], mass[first + node]);
            }
        }
    }

    /** Negative if the tree has all the column's borders already. */
    private int bestBorder(int column, int nodes, int[] chosen, int[] borders, int digits) {
        float[] gain = gains[column];
        Arrays.fill(gain, 0);
        for (int node = 0; node < nodes; node++) {
            addGains(gain, pulls[column][node], masses[column][node], precision);
        }
        for (int digit = 0; digit < digits; digit++) {
            if (chosen[digit] == column) {
                gain[borders[digit]] = Float.NaN;
            }
        }
        int best = -1;
        for (int border = 0; border < bins.borders()[column].length; border++) {
            if (best < 0 ? !Float.isNaN(gain[border]) : gain[border] > gain[best]) {
                best = border;
            }
        }
        return best;
    }

    private static void addGains(float[] gain, float[] pull, float[] mass, float precision) {
        float allPull = pull[pull.length - 1];
        float allMass = mass[mass.length - 1];
        if (allMass <= 0) {
            return;
        }
        for (int bin = 0; bin < gain.length; bin++) {
            float rest = allPull - pull[bin];
            gain[bin] +=
                    pull[bin] * pull[bin] / (mass[bin] + precision) + rest * rest / (allMass - mass[bin] + precision);
        }
    }

    private void accumulate(int start, float[] pull, float[] mass) {
        float pullSoFar = 0;
        float massSoFar = 0;
        for (int bin = 0; bin < pull.length; bin++) {
            pullSoFar += counted[start + 2 * bin];
            massSoFar += counted[start + 2 * bin + 1];
            pull[bin] = pullSoFar;
            mass[bin] = massSoFar;
        }
    }

    private static void subtract(float[] from, float[] part) {
        for (int bin = 0; bin < from.length; bin++) {
            from[bin] -= part[bin];
        }
    }

    private static void swap(float[][] nodes, int first, int second) {
        float[] spare = nodes[first];
        nodes[first] = nodes[second];
        nodes[second] = spare;
    }

    /** The rows to count at one level, packed. */
    private static final class Batch {
        private final int[] rows;
        private final int[] nodes;
        private final float[] gradients;
        private final float[] hessians;
        private int count;

        Batch(int capacity) {
            rows = new int[capacity];
            nodes = new int[capacity];
            gradients = new float[capacity];
            hessians = new float[capacity];
        }

        void add(int row, int node, double[] gradient, double[] hessian) {
            rows[count] = row;
            nodes[count] = node;
            gradients[count] = (float) gradient[row];
            hessians[count++] = (float) hessian[row];
        }

        void addTo(float[] sums, int size, int[] codes) {
            for (int at = 0; at < count; at++) {
                int slot = 2 * (nodes[at] * size + codes[rows[at]]);
                sums[slot] += gradients[at];
                sums[slot + 1] += hessians[at];
            }
        }
    }
}
