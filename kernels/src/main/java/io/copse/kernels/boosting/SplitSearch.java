package io.copse.kernels.boosting;

import java.util.Arrays;

/** Chooses the splits of an {@link ObliviousTree} greedily, on some rows and columns. One thread's workspace. */
final class SplitSearch {
    private final Residuals residuals;
    private final Bins bins;
    private final int depth;
    private final CountedRows counted;
    private final Histograms histograms;

    /** Each search is on so many rows. */
    SplitSearch(Residuals residuals, Bins bins, int depth, int rows, double precision) {
        this.residuals = residuals;
        this.bins = bins;
        this.depth = depth;
        counted = new CountedRows(rows);
        histograms = new Histograms(
                Arrays.stream(bins.borders())
                        .mapToInt(borders -> borders.length + 1)
                        .sum(),
                depth,
                precision);
    }

    /**
     * A tree without values.
     *
     * @param columns at least one, and each with a border
     */
    ObliviousTree choose(int[] rows, int[] columns) {
        byte[][] binned = new byte[columns.length][];
        int[] starts = new int[columns.length + 1];
        for (int at = 0; at < columns.length; at++) {
            binned[at] = residuals.binned.bytes()[columns[at]];
            starts[at + 1] = starts[at] + bins.borders()[columns[at]].length + 1;
        }
        counted.begin(rows, residuals);
        histograms.begin(starts);
        int[] cuts = new int[depth];
        int[] chosen = new int[depth];
        int[] borders = new int[depth];
        int split = 0;
        for (boolean countedUpper = false; split < depth; split++) {
            cuts[split] = bestCut(histograms.descend(split, counted, countedUpper, binned), starts, cuts, split);
            if (cuts[split] < 0) {
                break;
            }
            int found = Arrays.binarySearch(starts, cuts[split]);
            int at = found >= 0 ? found : -found - 2;
            chosen[split] = columns[at];
            borders[split] = cuts[split] - starts[at];
            countedUpper = split + 1 < depth && counted.split(binned[at], borders[split], split, histograms.size());
        }
        return new ObliviousTree(Arrays.copyOf(chosen, split), Arrays.copyOf(borders, split), new float[0]);
    }

    /** Negative if the tree has every border already. */
    private static int bestCut(float[] gains, int[] starts, int[] earlier, int splits) {
        for (int column = 1; column < starts.length; column++) {
            gains[starts[column] - 1] = Float.NEGATIVE_INFINITY;
        }
        for (int split = 0; split < splits; split++) {
            gains[earlier[split]] = Float.NEGATIVE_INFINITY;
        }
        int best = -1;
        float most = Float.NEGATIVE_INFINITY;
        for (int bin = 0; bin < starts[starts.length - 1]; bin++) {
            if (gains[bin] > most) {
                most = gains[bin];
                best = bin;
            }
        }
        return best;
    }
}
