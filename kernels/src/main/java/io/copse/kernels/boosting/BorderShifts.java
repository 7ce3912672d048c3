package io.copse.kernels.boosting;

import static io.copse.kernels.Defaults.LargeTables.LEAST_SHIFT_SCORE;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Moves the borders of a sum's splits to where all rows would have them. A tree's border was chosen on some rows, while much else
 * was still unexplained. Later trees can hardly mend it, since the thin slice that it misplaces takes two splits to cut out.
 *
 * <p>A dimension's grids together give its <i>fine</i> bins, and a border may move by a few of those. It is in no paper.
 */
public record BorderShifts(TreeSum sum, Bins bins, int dimensions) implements Serializable {
    /** A border moves by at most so many fine bins at a time, which bounds the rows that it looks at. */
    private static final int REACH = 6;
    /** For each split and each fine bin within reach: how the loss changes if its rows cross over, and the variance of that. */
    private static final int SUMS_PER_SPLIT = 2 * 2 * REACH;

    /** What one part's rows say, to be added to the other parts'. */
    public ExactSums measure(BinnedPart part, double[] scores) {
        Residuals residuals = part.residuals(sum.objective, scores);
        int[][] grids = bins.grids(dimensions);
        ExactSums sums = new ExactSums(SUMS_PER_SPLIT
                * sum.trees.stream().mapToInt(tree -> tree.columns().length).sum());
        for (int dimension = 0; dimension < dimensions; dimension++) {
            if (grids[dimension].length < 2) {
                continue;
            }
            int[][] rowsOfBin = rowsByFineBin(part, grids[dimension]);
            // Side by side for each bin, since they are read many times and the rows lie far apart.
            double[][] slopes = Arrays.stream(rowsOfBin)
                    .map(rows -> Vectors.of(
                            2 * rows.length,
                            at -> at % 2 == 0 ? residuals.descent(rows[at / 2]) : residuals.hessian(rows[at / 2])))
                    .toArray(double[][]::new);
            int split = 0;
            for (ObliviousTree tree : sum.trees) {
                for (int level = 0; level < tree.columns().length; level++, split++) {
                    int first = tree.columns()[level] % dimensions == dimension
                            ? fineBorder(tree, level, grids) - REACH + 1
                            : rowsOfBin.length;
                    for (int bin = Math.max(0, first); bin < Math.min(rowsOfBin.length, first + 2 * REACH); bin++) {
                        sums.addAll(
                                SUMS_PER_SPLIT * split + 2 * (bin - first),
                                crossing(tree, level, rowsOfBin[bin], slopes[bin], part.bins()));
                    }
                }
            }
        }
        return sums;
    }

    /** The sum with its borders moved, from the total of every part's {@link #measure}. */
    public TreeSum shifted(ExactSums total) {
        double[] sums = total.values();
        int[][] grids = bins.grids(dimensions);
        List<ObliviousTree> trees = new ArrayList<>();
        int split = 0;
        for (ObliviousTree tree : sum.trees) {
            int[] columns = tree.columns().clone();
            int[] borders = tree.borders().clone();
            for (int level = 0; level < columns.length; level++) {
                int[] own = grids[columns[level]];
                int fine = fineBorder(tree, level, grids) + bestShift(sums, SUMS_PER_SPLIT * split++);
                if (fine >= 0 && fine / own.length < bins.borders()[own[fine % own.length]].length) {
                    columns[level] = own[fine % own.length];
                    borders[level] = fine / own.length;
                }
            }
            trees.add(
                    Arrays.equals(columns, tree.columns()) && Arrays.equals(borders, tree.borders())
                            ? tree
                            : new ObliviousTree(columns, borders, tree.values()));
        }
        return sum.with(trees);
    }

    /** The last fine bin on the split's lower side. */
    private int fineBorder(ObliviousTree tree, int level, int[][] grids) {
        int column = tree.columns()[level];
        return tree.borders()[level] * grids[column].length + column / dimensions;
    }

    private static int[][] rowsByFineBin(BinnedPart part, int[] grids) {
        int[] fine = new int[part.count()];
        for (int column : grids) {
            byte[] own = part.bins()[column];
            for (int row = 0; row < fine.length; row++) {
                fine[row] += own[row];
            }
        }
        return Indices.group(fine, grids.length * Bins.MOST_BINS);
    }

    /** To second order, which is exact for the squared error. */
    private static double[] crossing(ObliviousTree tree, int level, int[] rows, double[] slopes, byte[][] bins) {
        int[] leaves = new int[rows.length];
        for (int other = 0; other < tree.columns().length; other++) {
            byte[] column = bins[tree.columns()[other]];
            int border = tree.borders()[other];
            for (int at = 0; at < rows.length; at++) {
                leaves[at] |= ((border - column[rows[at]]) >>> (Integer.SIZE - 1)) << other;
            }
        }
        float[] values = tree.values();
        double change = 0;
        double variance = 0;
        for (int at = 0; at < rows.length; at++) {
            double step = values[leaves[at] ^ (1 << level)] - values[leaves[at]];
            double gain = step * slopes[2 * at];
            change += slopes[2 * at + 1] * step * step / 2 - gain;
            variance += gain * gain;
        }
        return new double[] {change, variance};
    }

    private static int bestShift(double[] sums, int from) {
        int best = 0;
        double least = 0;
        for (int side = -1; side <= 1; side += 2) {
            double change = 0;
            double variance = 0;
            for (int step = 0; step < REACH; step++) {
                int at = from + 2 * (side > 0 ? REACH + step : REACH - 1 - step);
                change += sums[at];
                variance += sums[at + 1];
                double bound = change + LEAST_SHIFT_SCORE * Math.sqrt(variance);
                if (bound < least) {
                    least = bound;
                    best = side * (step + 1);
                }
            }
        }
        return best;
    }
}
