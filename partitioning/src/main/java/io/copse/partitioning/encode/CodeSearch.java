package io.copse.partitioning.encode;

import static io.copse.kernels.Defaults.Encoding.LEAST_REPEATS;
import static io.copse.kernels.Defaults.Encoding.LEAST_SCORE;
import static io.copse.kernels.Defaults.Encoding.LEAST_SHARED_VARIANCE;

import io.copse.kernels.boosting.Bins;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.WholeFeatures;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tells a number that names something from one that measures something. Rows with the same measurement are no more alike
 * than rows with the next one, while rows with the same code are.
 */
final class CodeSearch {
    static final int MOST_JUDGED_ROWS = 32_768;

    private CodeSearch() {}

    /** The feature's values, if they are whole, repeat, and are more than a tree's bins can tell apart. */
    static Optional<Slotting.ByCode> candidate(int feature, double[] sampled) {
        if (!Arrays.stream(sampled).allMatch(value -> Double.isNaN(value) || WholeFeatures.isWhole(value))) {
            return Optional.empty();
        }
        double[] present =
                Arrays.stream(sampled).filter(value -> !Double.isNaN(value)).toArray();
        double[] codes = Vectors.distinct(Arrays.stream(present).map(value -> value + 0.0));
        return codes.length > Bins.MOST_BINS
                        && present.length - codes.length >= Math.max(LEAST_REPEATS, present.length / 2)
                ? Optional.of(new Slotting.ByCode(feature, codes))
                : Optional.empty();
    }

    /**
     * Sorts the rows by value, and compares the residuals of neighbours that have the same value with those of neighbours
     * that have not. Absolute differences keep a few wild labels from deciding. Neighbours in one fold are passed over, since
     * copies of a row and the rows of a group agree whatever the feature means.
     *
     * @param rows in random order
     */
    static boolean namesSomething(int feature, Block rows, double[] residuals) {
        double[] values = rows.rows().points().column(feature);
        int[] folds = Arrays.stream(rows.hashes())
                .mapToInt(hash -> Block.foldOf(hash, FoldPlan.FINE_FOLDS))
                .toArray();
        int[] present = IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .toArray();
        int[] order = Indices.select(present, Indices.ascending(Indices.select(values, present)));
        double within = 0;
        double across = 0;
        double squaredGains = 0;
        // The row that ends a value's run is compared both ways, so rare and common values weigh alike.
        for (int at = 1; at + 1 < order.length; at++) {
            double value = values[order[at]];
            if (values[order[at - 1]] == value
                    && values[order[at + 1]] != value
                    && folds[order[at - 1]] != folds[order[at]]) {
                double same = Math.abs(residuals[order[at]] - residuals[order[at - 1]]);
                double next = Math.abs(residuals[order[at]] - residuals[order[at + 1]]);
                within += same;
                across += next;
                squaredGains += (next - same) * (next - same);
            }
        }
        return across > Math.sqrt(1 + LEAST_SHARED_VARIANCE) * within
                && across - within > LEAST_SCORE * Math.sqrt(squaredGains);
    }
}
