package io.copse.kernels.boosting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the splits of an {@link ObliviousTree}, on some rows and columns. One thread's workspace. */
final class SplitSearch {
    /** So many of a revised tree's first splits are each chosen again, given the others. */
    static final int REVISED_LEVELS = 3;

    private final Residuals residuals;
    private final Bins bins;
    private final int depth;
    private final List<Tally> tallies;
    private final List<Split> splits = new ArrayList<>();
    private int[] columns = {};
    private byte[][] binned = {};
    private int[] starts = {};
    private int[] monotone = {};

    /** What is counted along one of the {@link Residuals#directions}. */
    private record Tally(CountedRows rows, Histograms histograms) {}

    /** The merit is that of the tree which it ends: the sum over the leaves of the squared gradient over the Hessian. */
    private record Split(int column, int border, double merit) {}

    /** Each search is on so many rows. */
    SplitSearch(Residuals residuals, Bins bins, int depth, int rows, double precision) {
        this.residuals = residuals;
        this.bins = bins;
        this.depth = depth;
        int mostBins = Arrays.stream(bins.borders())
                .mapToInt(borders -> borders.length + 1)
                .sum();
        tallies = Stream.generate(() -> new Tally(new CountedRows(rows), new Histograms(mostBins, depth, precision)))
                .limit(residuals.directions())
                .toList();
    }

    /** From now on, a cut gains nothing in a node where it would go against these {@link BoostingPlan#directions}. */
    SplitSearch keeping(int[] directions) {
        monotone = directions;
        return this;
    }

    /**
     * A tree without values, chosen greedily.
     *
     * @param searched at least one column, and each with a border
     */
    ObliviousTree choose(int[] rows, int[] searched) {
        begin(rows, searched);
        deepen(depth, level -> Double.NEGATIVE_INFINITY);
        return tree();
    }

    /**
     * A greedy first split follows a feature's main effect, which is seldom where its interactions lie. So this chooses each
     * of the first splits again given the others, also among the finer grids of its own column.
     *
     * @param grids for each column, all columns of its dimension that have borders
     * @param leastGain what each further level must gain, in multiples of what one leaf gains by chance
     */
    ObliviousTree chooseAndRevise(int[] rows, int[] searched, int[][] grids, IntToDoubleFunction leastGain) {
        begin(rows, searched);
        deepen(Math.min(depth, REVISED_LEVELS), level -> Double.NEGATIVE_INFINITY);
        if (splits.size() < Math.min(depth, REVISED_LEVELS)) {
            // Every border is taken.
            return tree();
        }
        for (int revised = 0; revised < splits.size(); revised++) {
            reviseFirst(searched, grids[splits.get(0).column]);
        }
        double chanceGain =
                tallies.stream().mapToDouble(tally -> tally.rows.chanceGain).sum();
        deepen(depth, level -> chanceGain * leastGain.applyAsDouble(level));
        return tree();
    }

    /** The first split is chosen again, and becomes the last. Only its finer grids need a pass over all rows. */
    private void reviseFirst(int[] searched, int[] finer) {
        int levels = splits.size();
        search(searched);
        descend();
        Split dropped = splits.remove(0);
        search(IntStream.concat(Arrays.stream(searched), Arrays.stream(finer))
                .distinct()
                .toArray());
        for (Tally tally : tallies) {
            tally.rows.dropFirstSplit();
            tally.histograms.dropFirstSplit(levels);
            if (columns.length > searched.length) {
                tally.histograms.countFrom(searched.length, levels - 1, tally.rows, binned);
            }
        }
        splits.add(best().orElse(dropped));
    }

    private void begin(int[] rows, int[] searched) {
        splits.clear();
        double[] hessians = residuals.searchedHessians(rows);
        double[][] descents = residuals.searchedDescents(rows);
        for (int direction = 0; direction < descents.length; direction++) {
            tallies.get(direction).rows.begin(rows, descents[direction], hessians);
        }
        search(searched);
    }

    private void search(int[] searched) {
        columns = searched;
        binned = new byte[columns.length][];
        starts = new int[columns.length + 1];
        for (int at = 0; at < columns.length; at++) {
            binned[at] = residuals.binned.bytes()[columns[at]];
            starts[at + 1] = starts[at] + bins.borders()[columns[at]].length + 1;
        }
        int[] signs = monotone.length == 0
                ? monotone
                : Arrays.stream(columns)
                        .map(column -> monotone[column % monotone.length])
                        .toArray();
        tallies.forEach(tally -> tally.histograms.begin(starts, signs));
    }

    /** Adds splits while each gains enough. The rows have not gone through the last split yet, before or after. */
    private void deepen(int levels, IntToDoubleFunction leastGain) {
        while (splits.size() < levels) {
            int level = splits.size();
            double least = level == 0
                    ? Double.NEGATIVE_INFINITY
                    : splits.get(level - 1).merit + leastGain.applyAsDouble(level);
            descend();
            Optional<Split> next = best().filter(split -> split.merit > least);
            if (next.isEmpty()) {
                return;
            }
            splits.add(next.get());
        }
    }

    /** Counts the level below the splits so far. */
    private void descend() {
        for (Tally tally : tallies) {
            tally.histograms.descend(splits.size(), tally.rows, !splits.isEmpty() && enterLast(tally), binned);
        }
    }

    /** Sends the rows through the last split, and returns whether its upper side is the one to count. */
    private boolean enterLast(Tally tally) {
        Split last = splits.get(splits.size() - 1);
        return tally.rows.split(residuals.binned, last.column, last.border, splits.size() - 1, tally.histograms.size());
    }

    /** Empty if the tree has every border already. */
    private Optional<Split> best() {
        float[] merits = tallies.get(0).histograms.merits(splits.size());
        for (Tally tally : tallies.subList(1, tallies.size())) {
            float[] more = tally.histograms.merits(splits.size());
            for (int bin = 0; bin < starts[columns.length]; bin++) {
                merits[bin] += more[bin];
            }
        }
        for (int at = 0; at < columns.length; at++) {
            merits[starts[at + 1] - 1] = Float.NEGATIVE_INFINITY;
            for (Split earlier : splits) {
                if (earlier.column == columns[at]) {
                    merits[starts[at] + earlier.border] = Float.NEGATIVE_INFINITY;
                }
            }
        }
        int best = -1;
        float most = Float.NEGATIVE_INFINITY;
        for (int bin = 0; bin < starts[columns.length]; bin++) {
            if (merits[bin] > most) {
                most = merits[bin];
                best = bin;
            }
        }
        int found = Arrays.binarySearch(starts, best);
        int at = found >= 0 ? found : -found - 2;
        return best < 0 ? Optional.empty() : Optional.of(new Split(columns[at], best - starts[at], most));
    }

    private ObliviousTree tree() {
        return new ObliviousTree(
                splits.stream().mapToInt(Split::column).toArray(),
                splits.stream().mapToInt(Split::border).toArray(),
                new float[0]);
    }
}
