package io.copse.partitioning.condense;

import static io.copse.kernels.Defaults.Sparse.PART_ENTRIES;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.sparse.DualAscent;
import io.copse.kernels.sparse.LinearMap;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A linear model of sparse rows for each fold, fitted without that fold. Parts of a large table are fitted apart, with a weaker prior,
 * and averaged, as in Zhang, Duchi and Wainwright, "Divide and Conquer Kernel Ridge Regression" (2015). It takes one shuffle.
 *
 * @param mean of the folds' models, for new rows
 */
record FoldedLinearModel(List<LinearMap> withoutFold, LinearMap mean) implements Serializable {
    /** More than the families have, so that a training row's score is nearly as good as a new row's. */
    private static final int FOLDS = 6;

    private static final double TOLERANCE = 1e-3;

    /** The prior's precision is tried from this downwards, in steps of this ratio. */
    private static final double MOST_PRECISION = 27;

    private static final double PRECISION_RATIO = 3;
    private static final double LEAST_PRECISION = 0.01;

    /** The rows have been weighed by a vocabulary of that width. */
    static FoldedLinearModel fit(
            Distributed<SparseBlock> blocks,
            long rowCount,
            SparseBlock sample,
            int width,
            LinearTarget target,
            int threads) {
        double entries =
                IntStream.range(0, sample.count()).map(sample::size).average().orElseThrow() * (double) rowCount;
        int parts = (int) Math.ceil(entries / PART_ENTRIES);
        Solver solver = new Solver(
                target,
                width,
                likeliestPrecision(sample, width, target, threads) / Math.sqrt(parts),
                parts == 1 ? threads : 1);
        double[] sums = blocks.<SparseBlock, ExactSums>regroup(
                        parts,
                        block -> block.deal(parts),
                        (part, pieces) -> solver.weightedFits(SparseBlock.merge(pieces), rowCount))
                .reduce("Fitting a linear model", new ExactSums(0), own -> own, ExactSums::plus)
                .values();
        int size = width + 1;
        double[][][] byFold = new double[FOLDS][target.outputs()][];
        double[][] mean = new double[target.outputs()][size];
        for (int at = 0; at < FOLDS * mean.length; at++) {
            double[] own = Arrays.copyOfRange(sums, at * size, (at + 1) * size);
            byFold[at / mean.length][at % mean.length] = own;
            Vectors.addScaled(mean[at % mean.length], 1.0 / FOLDS, own);
        }
        return new FoldedLinearModel(
                Arrays.stream(byFold).map(fold -> LinearMap.of(fold, width)).toList(), LinearMap.of(mean, width));
    }

    /** The model that never saw the training row of this hash. */
    LinearMap without(long hash) {
        return withoutFold.get(Block.foldOf(hash, FOLDS));
    }

    /** By the loss on one fold of the sample, which falls and then rises as the prior weakens. */
    private static double likeliestPrecision(SparseBlock sample, int width, LinearTarget target, int threads) {
        double best = MOST_PRECISION;
        double least = Double.POSITIVE_INFINITY;
        for (double precision = MOST_PRECISION; precision >= LEAST_PRECISION; precision /= PRECISION_RATIO) {
            double loss = new Solver(target, width, precision, threads).heldOutLoss(sample);
            if (!(loss < least)) {
                break;
            }
            least = loss;
            best = precision;
        }
        return best;
    }

    private record Solver(LinearTarget target, int width, double precision, int threads) implements Serializable {
        /** So many folds choose the prior. */
        private static final int JUDGING_FOLDS = 2;

        /** For each fold and output, the weights times this part's share of all rows. */
        ExactSums weightedFits(SparseBlock part, long rowCount) {
            List<double[]> fits = fits(part, FOLDS);
            ExactSums sums = new ExactSums(fits.size() * (width + 1));
            for (int at = 0; at < fits.size(); at++) {
                sums.addAll(
                        at * (width + 1),
                        Arrays.stream(fits.get(at))
                                .map(weight -> weight * part.count() / (double) rowCount)
                                .toArray());
            }
            return sums;
        }

        double heldOutLoss(SparseBlock rows) {
            List<double[]> fits = fits(rows, JUDGING_FOLDS);
            double loss = 0;
            for (int at = 0; at < fits.size(); at++) {
                double[] labels = target.labels(rows, at % target.outputs());
                for (int row = 0; row < labels.length; row++) {
                    if (Block.foldOf(rows.hashes()[row], FOLDS) == at / target.outputs()) {
                        double score = fits.get(at)[width] + rows.rows().dot(row, fits.get(at));
                        loss += rows.weights()[row]
                                * target.objective()
                                        .loss(labels[row], target.objective().mean(score));
                    }
                }
            }
            return loss;
        }

        /** Of each output, without each of the first so many folds in turn. */
        private List<double[]> fits(SparseBlock rows, int folds) {
            double[] weights = target.weights(rows);
            return Parallel.map(
                    threads,
                    folds * target.outputs(),
                    at -> DualAscent.fit(
                            rows.rows(),
                            width,
                            target.labels(rows, at % target.outputs()),
                            Vectors.of(
                                    weights.length,
                                    row -> Block.foldOf(rows.hashes()[row], FOLDS) == at / target.outputs()
                                            ? 0
                                            : weights[row]),
                            target.objective(),
                            precision,
                            TOLERANCE));
        }
    }
}
