package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.FOLDS;
import static io.copse.kernels.Defaults.Folds.ENOUGH_ROWS;
import static io.copse.kernels.Defaults.Folds.ENOUGH_ROWS_PER_COORDINATE;
import static io.copse.kernels.Defaults.Folds.TRIAL_ROWS;

import io.copse.kernels.Rule;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Parallel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * How rows are held out, for every family, the blend and the summary alike. A row's fold is in its hash, where
 * {@link TablePreparation} put it: the rows of a group share one, and so do copies, but not rows that recur by nature.
 *
 * @param grouped whether the user named a group or a map was cut into blocks, so that leaving out one row would leave its relatives in
 * @param tally whether the weights counted rows, which the table now holds one by one
 * @param givenRows how many the user gave
 * @param large whether the table has rows to spare, so that one holdout, an eighth of each fold, serves in place of all folds
 * @param order the feature of a {@link TimeCut} that also holds rows out, or {@link #UNORDERED}
 */
public record FoldPlan(boolean grouped, boolean tally, long givenRows, boolean large, int order) {
    public static final int UNORDERED = -1;

    /** Each lies within one of the folds. They suit estimates that are cheap to repeat. */
    public static final int FINE_FOLDS = 3 * FOLDS;

    static final int HOLDOUT_PARTS = 8;

    /** Whether later rows are a trial too, so that no family may be skipped for how it does on shuffled ones. */
    public boolean isOrdered() {
        return order != UNORDERED;
    }

    /** The rows of a large table's holdout, or the others. */
    public static Block holdout(Block block, boolean inside) {
        return block.select(IntStream.range(0, block.count())
                .filter(row -> isInHoldout(block.hashes()[row]) == inside)
                .toArray());
    }

    /** Which of so many rows are answered without their labels, to blend, calibrate and report by. */
    public TrialRows trialRows(long rowCount) {
        return new TrialRows((double) TRIAL_ROWS * (large ? HOLDOUT_PARTS : 1) / rowCount, large);
    }

    /** Those of lowest hash, up to a share of all, perhaps only from the holdout. */
    public record TrialRows(double share, boolean ofHoldout) implements Serializable {
        public static final TrialRows NONE = new TrialRows(0, false);

        public int[] among(Block block) {
            return Arrays.stream(block.lowestHashes(share))
                    .filter(row -> !ofHoldout || isInHoldout(block.hashes()[row]))
                    .toArray();
        }
    }

    private static boolean isInHoldout(long hash) {
        return Block.foldOf(hash, FOLDS * HOLDOUT_PARTS) < FOLDS;
    }

    public static int foldOf(long hash) {
        return Block.foldOf(hash, FOLDS);
    }

    /** Whether a fit to so many distinct rows is refitted by folds, if it can be. */
    public static boolean tooFewToLeaveOneOut(long rows, int coordinates) {
        return rows < Math.min(ENOUGH_ROWS, ENOUGH_ROWS_PER_COORDINATE * (coordinates + 1))
                && Rule.FOLDS_FOR_FEW_ROWS.isOn();
    }

    public static Split split(long[] hashes, int fold) {
        int[][] sides = Indices.group(
                Arrays.stream(hashes)
                        .mapToInt(hash -> foldOf(hash) == fold ? 1 : 0)
                        .toArray(),
                2);
        return new Split(sides[0], sides[1]);
    }

    /** What a task makes of each fold that has rows. If one fold has them all, it is also what the task learns from. */
    public static <R> List<R> crossFit(long[] hashes, int threads, Function<Split, R> task) {
        List<Split> splits = IntStream.range(0, FOLDS)
                .mapToObj(fold -> split(hashes, fold))
                .filter(split -> split.heldOut.length > 0)
                .map(split -> split.kept.length > 0 ? split : new Split(split.heldOut, split.heldOut))
                .toList();
        return Parallel.map(threads, splits.size(), at -> task.apply(splits.get(at)));
    }

    /** The ascending positions of the rows outside a fold, and of those in it. */
    public record Split(int[] kept, int[] heldOut) {}
}
