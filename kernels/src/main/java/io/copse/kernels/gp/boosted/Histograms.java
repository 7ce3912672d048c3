package io.copse.kernels.gp.boosted;

import java.util.Arrays;

/**
 * For each node of a tree's present level, the gradient and hessian of the rows in or below each bin. The bins of all
 * searched columns lie in one run, which makes the loops long enough to vectorise. One thread's workspace.
 */
final class Histograms {
    private final float precision;
    private final float[][] pulls;
    private final float[][] masses;
    private final float[] gains;

    /** By parent node and bin, as {@link CountedRows} packs them. */
    private final long[] counted;

    private int[] starts = {};
    private int size;

    Histograms(int mostBins, int depth, double precision) {
        this.precision = (float) precision;
        pulls = new float[1 << (depth - 1)][mostBins];
        masses = new float[pulls.length][mostBins];
        gains = new float[mostBins];
        counted = new long[mostBins * Math.max(1, pulls.length / 2)];
    }

    /** Begins a tree on columns whose bins start at these places; the last is their total. */
    void begin(int[] columnStarts) {
        starts = columnStarts;
        size = starts[starts.length - 1];
    }

    int size() {
        return size;
    }

    /**
     * Moves on to a level. The rows are those on one side of the last digit; the other is what they leave of its parent.
     *
     * @return for each bin, the level's merit if it is cut above that bin
     */
    float[] descend(int digit, CountedRows rows, boolean countedUpper, byte[][] columns) {
        int parents = digit == 0 ? 0 : 1 << (digit - 1);
        Arrays.fill(counted, 0, size * Math.max(1, parents), 0);
        rows.addTo(counted, columns, starts);
        Arrays.fill(gains, 0, size, 0);
        for (int node = 0; node < Math.max(1, parents); node++) {
            int first = countedUpper ? node + parents : node;
            int other = countedUpper ? node : node + parents;
            if (!countedUpper) {
                swap(pulls, first, other);
                swap(masses, first, other);
            }
            accumulate(size * node, pulls[first], masses[first], rows.pullUnit, rows.massUnit);
            addGains(pulls[first], masses[first]);
            if (digit > 0) {
                subtract(pulls[other], pulls[first]);
                subtract(masses[other], masses[first]);
                addGains(pulls[other], masses[other]);
            }
        }
        return gains;
    }

    private void accumulate(int from, float[] pull, float[] mass, float pullUnit, float massUnit) {
        // Every column sums to the same, so taking that off each one's first bin starts the running sum afresh.
        long total = 0;
        for (int bin = 0; bin < starts[1]; bin++) {
            total += counted[from + bin];
        }
        for (int column = 1; column < starts.length - 1; column++) {
            counted[from + starts[column]] -= total;
        }
        long soFar = 0;
        for (int bin = 0; bin < size; bin++) {
            soFar += counted[from + bin];
            pull[bin] = pullUnit * (int) (soFar >> Integer.SIZE);
            mass[bin] = massUnit * (int) soFar;
        }
    }

    private void addGains(float[] pull, float[] mass) {
        float allPull = pull[size - 1];
        float allMass = mass[size - 1];
        if (allMass > 0) {
            addGains(gains, pull, mass, allPull, allMass + precision, precision, size);
        }
    }

    private static void addGains(
            float[] gains, float[] pull, float[] mass, float allPull, float allMass, float precision, int count) {
        for (int bin = 0; bin < count; bin++) {
            float rest = allPull - pull[bin];
            gains[bin] += pull[bin] * pull[bin] / (mass[bin] + precision) + rest * rest / (allMass - mass[bin]);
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
