package io.copse.partitioning.condense;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.kernels.sparse.DualAscent;
import io.copse.kernels.sparse.LinearMap;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A linear model of sparse rows for each fold, fitted without that fold. A table in several parts takes a job for each round.
 *
 * @param mean of the folds' models, for new rows
 */
record FoldedLinearModel(List<LinearMap> withoutFold, LinearMap mean) implements Serializable {
    /** More than the families have, so that a training row's score is nearly as good as a new row's. */
    private static final int FOLDS = 6;

    /** So many of them choose the prior. */
    private static final int JUDGING_FOLDS = 2;

    private static final int MOST_EPOCHS = 30;
    private static final int ROUNDS_PER_PART = 3;
    private static final int EPOCHS_PER_ROUND = 2;

    /** The prior's precision is tried from this downwards, in steps of this ratio. */
    private static final double MOST_PRECISION = 27;

    private static final double PRECISION_RATIO = 3;
    private static final double LEAST_PRECISION = 0.01;

    /** What a round leaves a part with: its dual variables, and what it added, for each fold and output. */
    private record PartState(double[][] duals, double[][] added) implements Serializable {
        ExactSums sums() {
            ExactSums sums = new ExactSums(added.length * added[0].length);
            IntStream.range(0, added.length).forEach(at -> sums.addAll(at * added[0].length, added[at]));
            return sums;
        }
    }

    /** The rows have been weighed by a vocabulary of that width. */
    static FoldedLinearModel fit(
            Distributed<SparseBlock> parts,
            int partCount,
            SparseBlock sample,
            int width,
            LinearTarget target,
            Engine engine) {
        int threads = Math.min(engine.parallelism(), Runtime.getRuntime().availableProcessors());
        double precision = likeliestPrecision(sample, width, target, threads);
        int count = FOLDS * target.outputs();
        double[][] models = IntStream.range(0, count)
                .mapToObj(at -> problem(sample, at, target, precision).start(width))
                .toArray(double[][]::new);
        Distributed<PartState> progress =
                parts.map(part -> new PartState(new double[count][part.count()], new double[0][]));
        for (int round = 0;
                round < (partCount == 1 ? 1 : Math.min(MOST_EPOCHS, ROUNDS_PER_PART * partCount));
                round++) {
            Engine.Shared<double[][]> known = engine.share(models);
            long seed = round;
            Distributed<PartState> next = parts.zip(progress, (part, before) -> {
                        double[][] duals =
                                Arrays.stream(before.duals).map(double[]::clone).toArray(double[][]::new);
                        // A single part would leave the other cores idle.
                        return new PartState(
                                duals,
                                Parallel.map(
                                                partCount == 1 ? threads : 1,
                                                count,
                                                at -> problem(part, at, target, precision)
                                                        .improve(
                                                                known.get()[at],
                                                                duals[at],
                                                                partCount,
                                                                partCount == 1 ? MOST_EPOCHS : EPOCHS_PER_ROUND,
                                                                seed))
                                        .toArray(double[][]::new));
                    })
                    .keep();
            double[] added = next.reduce("Fitting a linear model", new ExactSums(0), PartState::sums, ExactSums::plus)
                    .values();
            double[][] last = models;
            models = IntStream.range(0, count)
                    .mapToObj(at -> Vectors.of(width + 1, key -> last[at][key] + added[at * (width + 1) + key]))
                    .toArray(double[][]::new);
            progress.release();
            progress = next;
        }
        progress.release();
        return of(models, target.outputs(), width);
    }

    /** The model that never saw the training row of this hash. */
    LinearMap without(long hash) {
        return withoutFold.get(Block.foldOf(hash, FOLDS));
    }

    private static FoldedLinearModel of(double[][] models, int outputs, int width) {
        double[][] mean = new double[outputs][width + 1];
        IntStream.range(0, models.length).forEach(at -> Vectors.addScaled(mean[at % outputs], 1.0 / FOLDS, models[at]));
        return new FoldedLinearModel(
                IntStream.range(0, FOLDS)
                        .mapToObj(fold ->
                                LinearMap.of(Arrays.copyOfRange(models, fold * outputs, (fold + 1) * outputs), width))
                        .toList(),
                LinearMap.of(mean, width));
    }

    /** The problems are numbered by fold, and within that by output. */
    private static DualAscent problem(SparseBlock rows, int number, LinearTarget target, double precision) {
        return new DualAscent(
                rows.rows(),
                target.labels(rows, number % target.outputs()),
                Vectors.of(
                        rows.count(),
                        row -> Block.foldOf(rows.hashes()[row], FOLDS) == number / target.outputs()
                                ? 0
                                : rows.weights()[row] / target.meanWeight()),
                target.objective(),
                precision);
    }

    /** By the sample's held-out loss, which falls and then rises as the prior weakens. */
    private static double likeliestPrecision(SparseBlock sample, int width, LinearTarget target, int threads) {
        double best = MOST_PRECISION;
        double least = Double.POSITIVE_INFINITY;
        for (double precision = MOST_PRECISION; precision >= LEAST_PRECISION; precision /= PRECISION_RATIO) {
            double tried = precision;
            double loss = Parallel.map(
                            threads,
                            JUDGING_FOLDS * target.outputs(),
                            at -> heldOutLoss(problem(sample, at, target, tried), sample.weights(), width))
                    .stream()
                    .mapToDouble(own -> own)
                    .sum();
            if (!(loss < least)) {
                break;
            }
            least = loss;
            best = precision;
        }
        return best;
    }

    private static double heldOutLoss(DualAscent problem, double[] weights, int width) {
        double[] start = problem.start(width);
        double[] model = Vectors.plus(start, 1, problem.improve(start, new double[weights.length], 1, MOST_EPOCHS, 0));
        Objective objective = problem.objective();
        return IntStream.range(0, weights.length)
                .filter(row -> problem.weights()[row] == 0)
                .mapToDouble(row -> weights[row]
                        * objective.loss(
                                problem.labels()[row],
                                objective.mean(model[width] + problem.rows().dot(row, model))))
                .sum();
    }
}
