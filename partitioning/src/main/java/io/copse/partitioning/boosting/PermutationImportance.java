package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.FOLDS;

import io.copse.kernels.boosting.BinnedRows;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.TreeSum;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import java.util.List;
import java.util.stream.IntStream;

/** How much the held-out error grows when a feature's values are shuffled among the rows (Breiman, "Random Forests", 2001). */
final class PermutationImportance {
    private static final int ROWS_PER_FOLD = 400;

    private PermutationImportance() {}

    /** The sample is in random order, so moving each value to a distant row shuffles it. */
    static double[] of(FoldEnsemble model, Bins bins, Block sample, int[] featureOf, int features, FitContext context) {
        List<double[]> byFold = context.inParallel(model.sums().size(), fold -> {
            Rows all = model.rowsOf(sample, fold, true);
            Rows rows = all.select(Indices.range(
                    Math.min(all.count(), ROWS_PER_FOLD * FOLDS / model.sums().size())));
            BinnedRows binned = bins.bin(rows.points());
            TreeSum sum = model.sums().get(fold);
            double[] predicted = sum.predict(rows.points(), binned);
            return Vectors.of(features, feature -> {
                boolean[] own = new boolean[bins.borders().length];
                IntStream.range(0, own.length)
                        .forEach(column -> own[column] = featureOf[column % featureOf.length] == feature);
                return addedError(sum, own, rows, binned, predicted);
            });
        });
        return Vectors.of(
                features,
                feature -> Math.max(
                        0, byFold.stream().mapToDouble(fold -> fold[feature]).sum()));
    }

    private static double addedError(TreeSum sum, boolean[] columns, Rows rows, BinnedRows binned, double[] predicted) {
        int[] next = IntStream.range(0, rows.count())
                .map(row -> (row + 1 + rows.count() / 2) % rows.count())
                .toArray();
        Points shuffled = rows.points().select(Indices.range(rows.count()));
        BinnedRows shuffledBins = binned.shuffled(columns, next);
        IntStream.range(0, rows.dimensions()).filter(column -> columns[column]).forEach(column -> {
            IntStream.range(0, next.length)
                    .forEach(row -> shuffled.set(row, column, rows.points().get(next[row], column)));
        });
        TreeSum touched = sum.using(columns);
        double[] change =
                Vectors.plus(touched.predict(shuffled, shuffledBins), -1, touched.predict(rows.points(), binned));
        return IntStream.range(0, next.length)
                .mapToDouble(row -> rows.weights()[row]
                        * (Math.pow(rows.labels()[row] - sum.moved(predicted[row], change[row]), 2)
                                - Math.pow(rows.labels()[row] - predicted[row], 2)))
                .sum();
    }
}
