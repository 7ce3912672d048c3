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
import java.util.OptionalDouble;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * A linear model of sparse rows for each fold, fitted without that fold. A table in several parts takes a job for each round.
 *
 * @param mean of the folds' models, for new rows
 * @param recurring the ascending hashes of inputs that have many rows
 */
record FoldedLinearModel(List<LinearMap> withoutFold, LinearMap mean, long[] recurring) implements Serializable {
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

    /** A model must take this share off the held-out loss of the mean label. */
    private static final double LEAST_GAIN = 0.002;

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
            long[] recurring,
            SparseBlock sample,
            int width,
            LinearTarget target,
            Engine engine) {
        int threads = Math.min(engine.parallelism(), Runtime.getRuntime().availableProcessors());
        int count = FOLDS * target.outputs();
        OptionalDouble likeliest = likeliestPrecision(sample, width, target, threads);
        if (likeliest.isEmpty() && recurring.length == 0) {
            // Scores that differ only by fold would be taken for a feature, and a query's would lie far outside them.
            return of(new double[count][width + 1], target.outputs(), width, recurring);
        }
        double precision = likeliest.orElse(MOST_PRECISION);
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
        return of(models, target.outputs(), width, recurring);
    }

    /**
     * The model that scores a training row of these inputs: the one that never saw them. Inputs that recur will be asked about again, and
     * one row hardly moves their score, so they get the model that a query does.
     */
    LinearMap forTraining(long inputs) {
        return Arrays.binarySearch(recurring, inputs) >= 0 ? mean : withoutFold.get(Block.foldOf(inputs, FOLDS));
    }

    private static FoldedLinearModel of(double[][] models, int outputs, int width, long[] recurring) {
        double[][] mean = new double[outputs][width + 1];
        IntStream.range(0, models.length).forEach(at -> Vectors.addScaled(mean[at % outputs], 1.0 / FOLDS, models[at]));
        return new FoldedLinearModel(
                IntStream.range(0, FOLDS)
                        .mapToObj(fold ->
                                LinearMap.of(Arrays.copyOfRange(models, fold * outputs, (fold + 1) * outputs), width))
                        .toList(),
                LinearMap.of(mean, width),
                recurring);
    }

    /** The problems are numbered by fold, and within that by output. */
    private static DualAscent problem(SparseBlock rows, int number, LinearTarget target, double precision) {
        return new DualAscent(
                rows.rows(),
                target.labels(rows, number % target.outputs()),
                Vectors.of(
                        rows.count(),
                        row -> Block.foldOf(rows.inputs()[row], FOLDS) == number / target.outputs()
                                ? 0
                                : rows.weights()[row] / target.meanWeight()),
                target.objective(),
                precision);
    }

    /** By the sample's held-out loss, which falls and then rises as the prior weakens. Empty if none gains on the mean label. */
    private static OptionalDouble likeliestPrecision(SparseBlock sample, int width, LinearTarget target, int threads) {
        ToDoubleBiFunction<Double, Integer> lossAfter = (precision, epochs) -> Parallel.map(
                        threads,
                        JUDGING_FOLDS * target.outputs(),
                        at -> heldOutLoss(problem(sample, at, target, precision), sample.weights(), width, epochs))
                .stream()
                .mapToDouble(own -> own)
                .sum();
        double best = MOST_PRECISION;
        double least = Double.POSITIVE_INFINITY;
        for (double precision = MOST_PRECISION; precision >= LEAST_PRECISION; precision /= PRECISION_RATIO) {
            double loss = lossAfter.applyAsDouble(precision, MOST_EPOCHS);
            if (!(loss < least)) {
                break;
            }
            least = loss;
            best = precision;
        }
        return least < (1 - LEAST_GAIN) * lossAfter.applyAsDouble(best, 0)
                ? OptionalDouble.of(best)
                : OptionalDouble.empty();
    }

    private static double heldOutLoss(DualAscent problem, double[] weights, int width, int epochs) {
        double[] start = problem.start(width);
        double[] model = Vectors.plus(start, 1, problem.improve(start, new double[weights.length], 1, epochs, 0));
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
