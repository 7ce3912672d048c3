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
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The table core's boosted trees, grown across series on what the linear effects leave. Each sum has a fold of time blocks left out. A
 * training row is judged by the sum that did not see it, and any other by their mean.
 *
 * @param sums one for each fold, or none
 */
public record Interactions(Bins bins, List<TreeSum> sums) implements Serializable {
    static final Interactions NONE = new Interactions(new Bins(new double[0][]), List.of());
    private static final BoostingPlan PLAN = new BoostingPlan(
            Integer.getInteger("x.depth", 6),
            Double.parseDouble(System.getProperty("x.rate", "0.1")),
            Integer.getInteger("x.stages", 300),
            io.copse.kernels.likelihood.Objective.SQUARED_ERROR,
            new int[0]);
    private static final int BINS = 64;
    /** Of the held-out loss. */
    private static final double LEAST_GAIN = 0.01;

    /**
     * What the trees learn from. Each fold is a task of its own.
     *
     * @param targets for each fold, the residuals of the linear effects that did not see it
     */
    public record Training(Points features, double[][] targets, double[] weights, int[] folds, long seed)
            implements Serializable {
        public Booster.BoostingPath grow(int fold) {
            Rows rows = new Rows(features, targets[fold], weights);
            return Booster.grow(
                    PLAN,
                    bins(),
                    rows.select(IntStream.range(0, folds.length)
                            .filter(row -> folds[row] != fold)
                            .toArray()),
                    rows.select(IntStream.range(0, folds.length)
                            .filter(row -> folds[row] == fold)
                            .toArray()),
                    Hashes.combine(seed, fold));
        }

        private Bins bins() {
            return Bins.of(
                    features,
                    IntStream.range(0, features.dimensions())
                            .map(feature -> BINS)
                            .toArray());
        }
    }

    /** The same number of stages for all, so that no fold flatters itself. */
    static Interactions of(Training training, List<Booster.BoostingPath> paths) {
        int longest =
                paths.stream().mapToInt(path -> path.errors().length).max().orElseThrow();
        double[] errors = Vectors.of(
                longest,
                stage -> paths.stream()
                        .mapToDouble(path -> path.errors()[Math.min(stage, path.errors().length - 1)])
                        .sum());
        int best = Indices.ascending(errors)[0];
        if (Boolean.getBoolean("x.debug"))
            System.err.println("trees " + best + " of " + longest + " " + errors[best] / errors[0]);
        return errors[best] < (1 - LEAST_GAIN) * errors[0]
                ? new Interactions(
                        training.bins(),
                        paths.stream().map(path -> path.sum().first(best)).toList())
                : NONE;
    }

    static Interactions read(BinaryReader in) {
        Bins bins = Bins.read(in);
        return new Interactions(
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

    double[] predict(Points features) {
        double[] mean = new double[features.count()];
        BinnedRows binned = bins.bin(features);
        sums.forEach(sum -> Vectors.addScaled(mean, 1.0 / sums.size(), sum.predict(features, binned)));
        return mean;
    }

    double[] predictOutOfFold(Points features, int[] folds) {
        double[] predicted = new double[folds.length];
        int[][] members = Indices.group(folds, sums.size());
        for (int fold = 0; fold < members.length; fold++) {
            Points own = features.select(members[fold]);
            double[] values = sums.get(fold).predict(own, bins.bin(own));
            for (int at = 0; at < values.length; at++) {
                predicted[members[fold][at]] = values[at];
            }
        }
        return predicted;
    }
}
