package io.copse.kernels.drivers;

import io.copse.kernels.Defaults;
import io.copse.kernels.boosting.BinnedRows;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.Booster;
import io.copse.kernels.boosting.BoostingPlan;
import io.copse.kernels.boosting.TreeSum;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The table core's boosted trees, grown across series. Each sum has a fold of time blocks left out. A training row is judged by the sum
 * that did not see it, and any other by their mean.
 *
 * @param sums one for each fold, or none
 */
public record FoldTrees(Bins bins, List<TreeSum> sums) implements Serializable {
    static final FoldTrees NONE = new FoldTrees(new Bins(new double[0][]), List.of());
    private static final int DEPTH = 6;
    private static final double RATE = 0.15;
    private static final int MOST_STAGES = 180;
    private static final int BINS = 64;
    /** Of the held-out loss. */
    private static final double LEAST_GAIN = 0.01;

    /**
     * What the trees learn from. Each fold is a task of its own.
     *
     * @param targets for each fold, what the linear effects that did not see it leave
     */
    public record Training(
            Objective objective,
            Bins bins,
            Points features,
            double[][] targets,
            double[] weights,
            int[] folds,
            long seed)
            implements Serializable {
        static Training of(
                Objective objective, Points features, double[][] targets, double[] weights, int[] folds, long seed) {
            double meanWeight = Spread.of(weights).mean();
            return new Training(
                    objective,
                    Bins.of(
                            features,
                            IntStream.range(0, features.dimensions())
                                    .map(feature -> BINS)
                                    .toArray()),
                    features,
                    targets,
                    Vectors.of(weights.length, row -> weights[row] / meanWeight),
                    folds,
                    seed);
        }

        public Grown grow(int fold) {
            Rows rows = new Rows(features, targets[fold], weights);
            return new Grown(Booster.grow(
                    new BoostingPlan(DEPTH, RATE, MOST_STAGES, objective, new int[0]),
                    bins,
                    rows.select(IntStream.range(0, folds.length)
                            .filter(row -> folds[row] != fold)
                            .toArray()),
                    rows.select(IntStream.range(0, folds.length)
                            .filter(row -> folds[row] == fold)
                            .toArray()),
                    Hashes.combine(seed, fold)));
        }
    }

    /** The trees of one fold. */
    public record Grown(Booster.BoostingPath path) implements Serializable {}

    /** The same number of stages for all, so that no fold flatters itself. */
    static FoldTrees of(Training training, List<Grown> grown) {
        List<Booster.BoostingPath> paths = grown.stream().map(Grown::path).toList();
        double[] errors = Booster.BoostingPath.pooledErrors(paths);
        int best = Indices.ascending(errors)[0];
        return errors[best] < (1 - LEAST_GAIN) * errors[0]
                ? new FoldTrees(
                        training.bins(),
                        paths.stream().map(path -> path.sum().first(best)).toList())
                : NONE;
    }

    static FoldTrees read(BinaryReader in) {
        Bins bins = Bins.read(in);
        return new FoldTrees(
                bins,
                Stream.generate(() -> TreeSum.read(in, bins.borders().length))
                        .limit(bins.borders().length == 0 ? 0 : Defaults.FOLDS)
                        .toList());
    }

    void write(BinaryWriter out) {
        bins.write(out);
        sums.forEach(sum -> sum.write(out));
    }

    int stages() {
        return sums.stream().mapToInt(TreeSum::stages).max().orElse(0);
    }

    /**
     * Zeros if there are no trees.
     *
     * @param folds of training rows, or none for other rows
     */
    double[] scores(Points features, int[] folds) {
        double[] scores = new double[features.count()];
        if (folds.length == 0 && !sums.isEmpty()) {
            BinnedRows binned = bins.bin(features);
            sums.forEach(sum -> Vectors.addScaled(scores, 1.0 / sums.size(), sum.scores(features, binned)));
            return scores;
        }
        for (int fold = 0; fold < sums.size(); fold++) {
            int[] members = Indices.group(folds, sums.size())[fold];
            Points own = features.select(members);
            double[] values = sums.get(fold).scores(own, bins.bin(own));
            IntStream.range(0, members.length).forEach(at -> scores[members[at]] = values[at]);
        }
        return scores;
    }
}
