package io.copse.partitioning.encode;

import static io.copse.partitioning.table.FoldPlan.FINE_FOLDS;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The effects of one category's slots, from all rows and without each fold's.
 *
 * @param withoutFold for each fold, the effect of each slot
 */
record CrossFit(double[] effects, double[][] withoutFold) {

    private static final int SWEEPS = 8;

    /** One for each of the given terms, which are among the backfit's on the table's sample. */
    static List<CrossFit> of(TrainingTable table, Backfit fit, List<RandomEffect> categories) {
        if (categories.isEmpty()) {
            return List.of();
        }
        return table.rowCount() > table.sample().count()
                ? ofAllRows(table, fit.mean(), categories)
                : ofSample(table.sample(), fit, categories);
    }

    /**
     * Each fold fits the categories together from zero. Starting from the full fit would let a row's label reach its
     * own effect through a category that overlaps with this one.
     */
    private static List<CrossFit> ofSample(Block sample, Backfit fit, List<RandomEffect> categories) {
        double[] targets = fit.residuals().clone();
        categories.forEach(term -> Vectors.addScaled(targets, 1, Indices.select(term.effects, term.slotOfRow)));
        double[][][] effects = new double[categories.size()][FINE_FOLDS + 1][];
        // No row is in the last fold, which thus gives the full estimate by the same steps as the others.
        for (int fold = 0; fold <= FINE_FOLDS; fold++) {
            double[] weights = sample.rows().weights().clone();
            for (int row = 0; row < weights.length; row++) {
                weights[row] = Block.foldOf(sample.hashes()[row], FINE_FOLDS) == fold ? 0 : weights[row];
            }
            List<RandomEffect> terms =
                    categories.stream().map(term -> term.restarted(weights)).toList();
            double[] residuals = targets.clone();
            for (int sweep = 0; sweep < (terms.size() == 1 ? 1 : SWEEPS); sweep++) {
                terms.forEach(term -> term.update(residuals));
            }
            for (int index = 0; index < effects.length; index++) {
                effects[index][fold] = terms.get(index).effects;
            }
        }
        return Arrays.stream(effects)
                .map(byFold -> new CrossFit(byFold[FINE_FOLDS], Arrays.copyOf(byFold, FINE_FOLDS)))
                .toList();
    }

    /** One more backfitting step for each category, over all rows, with the other terms as the sample gave them. */
    private static List<CrossFit> ofAllRows(TrainingTable table, AdditiveMean mean, List<RandomEffect> categories) {
        Slotting[] slottings = categories.stream().map(term -> term.slotting).toArray(Slotting[]::new);
        long rowCount = table.rowCount();
        FoldSums[] empty = new FoldSums[slottings.length];
        Arrays.fill(empty, FoldSums.EMPTY);
        FoldSums[] sums = table.blocks()
                .reduce(
                        "Estimating the effects of categories",
                        empty,
                        block -> sumsOf(block, mean, slottings, rowCount),
                        (left, right) -> IntStream.range(0, left.length)
                                .mapToObj(index -> left[index].plus(right[index]))
                                .toArray(FoldSums[]::new));
        return IntStream.range(0, sums.length)
                .mapToObj(index -> ofSums(sums[index], categories.get(index)))
                .toList();
    }

    private static FoldSums[] sumsOf(Block block, AdditiveMean mean, Slotting[] slottings, long rowCount) {
        double[] residuals = mean.residuals(block.rows());
        FoldSums[] sums = new FoldSums[slottings.length];
        for (int index = 0; index < sums.length; index++) {
            int[] slots = slottings[index].slotsOf(block.rows().points());
            long[] keys = new long[slots.length];
            Arrays.setAll(keys, row -> (long) slots[row] * FINE_FOLDS + Block.foldOf(block.hashes()[row], FINE_FOLDS));
            double[] own = Indices.select(mean.effects().get(mean.slottings().indexOf(slottings[index])), slots);
            sums[index] = FoldSums.of(keys, block.rows().weights(), Vectors.plus(residuals, 1, own), rowCount);
        }
        return sums;
    }

    private static CrossFit ofSums(FoldSums sums, RandomEffect term) {
        int slots = term.effects.length;
        double[][] weights = new double[FINE_FOLDS + 1][slots];
        double[][] effects = new double[FINE_FOLDS + 1][slots];
        for (int index = 0; index < sums.keys().length; index++) {
            int slot = (int) (sums.keys()[index] / FINE_FOLDS);
            for (int fold = 0; fold <= FINE_FOLDS; fold++) {
                if (fold != sums.keys()[index] % FINE_FOLDS) {
                    weights[fold][slot] += sums.weight(index);
                    effects[fold][slot] += sums.weightedResidual(index);
                }
            }
        }
        for (int fold = 0; fold <= FINE_FOLDS; fold++) {
            for (int slot = 0; slot < slots; slot++) {
                effects[fold][slot] /= weights[fold][slot] + term.priorWeight();
            }
        }
        return new CrossFit(effects[FINE_FOLDS], Arrays.copyOf(effects, FINE_FOLDS));
    }
}
