package io.copse.kernels.gp.boosted;

import java.util.Arrays;

/** Chooses the digits of a {@link ShallowTree} greedily, on some rows and columns. One thread's workspace. */
final class DigitSearch {
    private final Residuals residuals;
    private final Bins bins;
    private final int depth;
    private final CountedRows counted;
    private final Histograms histograms;

    /** Each search is on so many rows. */
    DigitSearch(Residuals residuals, Bins bins, int depth, int rows, double precision) {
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
    ShallowTree choose(int[] rows, int[] columns) {
        byte[][] codes = new byte[columns.length][];
        int[] starts = new int[columns.length + 1];
        for (int at = 0; at < columns.length; at++) {
            codes[at] = residuals.codes.bytes()[columns[at]];
            starts[at + 1] = starts[at] + bins.borders()[columns[at]].length + 1;
        }
        counted.begin(rows, residuals);
        histograms.begin(starts);
        int[] cuts = new int[depth];
        int[] chosen = new int[depth];
        int[] borders = new int[depth];
        int digit = 0;
        for (boolean countedUpper = false; digit < depth; digit++) {
            cuts[digit] = bestCut(histograms.descend(digit, counted, countedUpper, codes), starts, cuts, digit);
            if (cuts[digit] < 0) {
                break;
            }
            int found = Arrays.binarySearch(starts, cuts[digit]);
            int at = found >= 0 ? found : -found - 2;
            chosen[digit] = columns[at];
            borders[digit] = cuts[digit] - starts[at];
            countedUpper = digit + 1 < depth && counted.split(codes[at], borders[digit], digit, histograms.size());
        }
        return new ShallowTree(Arrays.copyOf(chosen, digit), Arrays.copyOf(borders, digit), new float[0]);
    }

    /** Negative if the tree has every border already. */
    private static int bestCut(float[] gains, int[] starts, int[] earlier, int digits) {
        for (int column = 1; column < starts.length; column++) {
            gains[starts[column] - 1] = Float.NEGATIVE_INFINITY;
        }
        for (int digit = 0; digit < digits; digit++) {
            gains[earlier[digit]] = Float.NEGATIVE_INFINITY;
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
