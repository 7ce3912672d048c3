package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.FOLDS;

import io.copse.kernels.boosting.BinnedRows;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.TreeSum;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much the held-out error grows when a feature's values are shuffled among the rows (Breiman, "Random Forests", 2001). Where a
 * few labels decide that, it is drawn towards how far the predictions move, which is its expectation if they are right.
 */
final class PermutationImportance {
    private static final int ROWS_PER_FOLD = 400;

    /** The share by which the moves may miss the expected growth of the error. */
    private static final double MOVES_DOUBT = 0.15;

    private final TreeSum sum;
    private final Points points;
    private final BinnedRows binned;
    private final Points donors;
    private final BinnedRows donorBins;
    private final double[] labels;
    private final double[] weights;
    private final double[] scores;
    private final double[] predicted;

    /** The growth of the error, its squared standard error, and the squared moves of the predictions. */
    private record Change(double error, double doubt, double moves) {
        Change plus(Change other) {
            return new Change(error + other.error, doubt + other.doubt, moves + other.moves);
        }

        /** A feature whose shuffling does no harm moves the predictions only by what they overfitted, and so counts for nothing. */
        double estimate() {
            double trust = doubt / (doubt + Math.pow(MOVES_DOUBT * moves, 2) + Double.MIN_NORMAL);
            double harmful = Math.max(0, Math.min(1, 0.5 + error / Math.sqrt(doubt + Double.MIN_NORMAL)));
            return harmful * Math.max(0, error + trust * (moves - error));
        }
    }

    /** The rows are in random order, so the last ones are as good donors of a value as any. */
    private PermutationImportance(TreeSum sum, Bins bins, Rows all, int wanted) {
        this.sum = sum;
        double[] chances =
                chances(new Rows(all.points(), Indicators.plain(all.labels(), sum.outputs()), all.weights()), wanted);
        int[] chosen = IntStream.range(0, all.count())
                .filter(row -> Hashes.uniform(Hashes.combine(0, row)) < chances[row])
                .toArray();
        points = all.points().select(chosen);
        binned = bins.bin(points);
        donors = all.points()
                .select(IntStream.range(0, chosen.length)
                        .map(at -> all.count() - 1 - at)
                        .toArray());
        donorBins = bins.bin(donors);
        labels = Indicators.plain(Indices.select(all.labels(), chosen), sum.outputs());
        weights = Vectors.of(chosen.length, at -> all.weights()[chosen[at]] / chances[chosen[at]]);
        scores = sum.scores(points, binned);
        predicted = sum.means(scores);
    }

    static double[] of(FoldEnsemble model, Bins bins, Block sample, int[] featureOf, int features, FitContext context) {
        int folds = model.sums().size();
        List<List<Change>> byFold = context.inParallel(folds, fold -> {
            PermutationImportance rows = new PermutationImportance(
                    model.sums().get(fold), bins, model.rowsOf(sample, fold, true), ROWS_PER_FOLD * FOLDS / folds);
            return IntStream.range(0, features)
                    .mapToObj(feature -> {
                        boolean[] own = new boolean[bins.borders().length];
                        IntStream.range(0, own.length)
                                .forEach(column -> own[column] = featureOf[column % featureOf.length] == feature);
                        return rows.shuffling(own);
                    })
                    .toList();
        });
        return Vectors.of(
                features,
                feature -> byFold.stream()
                        .map(fold -> fold.get(feature))
                        .reduce(Change::plus)
                        .orElseThrow()
                        .estimate());
    }

    /** About so many rows are examined. Half the chances go by a label's squared distance from the mean, so no rare event is missed. */
    private static double[] chances(Rows rows, int wanted) {
        double[] squares = new double[rows.count()];
        for (int output = 0; output < rows.outputs(); output++) {
            double[] own = rows.output(output).labels();
            double mean = Spread.of(own).mean();
            Arrays.setAll(squares, row -> squares[row] + Math.pow(own[row] - mean, 2));
        }
        double total = Arrays.stream(squares).sum() + Double.MIN_NORMAL;
        return Vectors.of(
                squares.length,
                row -> wanted >= squares.length
                        ? 1
                        : Math.min(1, wanted * (1.0 / squares.length + squares[row] / total) / 2));
    }

    private Change shuffling(boolean[] columns) {
        Points shuffled = points.select(Indices.range(points.count()));
        IntStream.range(0, points.dimensions())
                .filter(column -> columns[column])
                .forEach(column -> {
                    IntStream.range(0, points.count())
                            .forEach(row -> shuffled.set(row, column, donors.get(row, column)));
                });
        TreeSum touched = sum.using(columns);
        double[] change = Vectors.plus(
                touched.scores(shuffled, binned.replaced(columns, donorBins)), -1, touched.scores(points, binned));
        double[] moved = sum.means(Vectors.plus(scores, 1, change));
        double[] added = new double[weights.length];
        double moves = 0;
        for (int at = 0; at < labels.length; at++) {
            int row = at % weights.length;
            added[row] +=
                    weights[row] * (Math.pow(labels[at] - moved[at], 2) - Math.pow(labels[at] - predicted[at], 2));
            moves += weights[row] * Math.pow(moved[at] - predicted[at], 2);
        }
        return new Change(Arrays.stream(added).sum(), Vectors.dot(added, added), moves);
    }
}
