package io.copse.partitioning;

import static io.copse.kernels.Defaults.Blends.CHECKED_ROWS;
import static io.copse.kernels.Defaults.Blends.LEAST_CHECKED_EXCESS;
import static io.copse.kernels.Defaults.Blends.STANDARD_ERRORS;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.ensemble.ClassesHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Asks a finished model about some of its training rows, by the path that will serve it. Held-out scores come from the
 * families' own shortcuts, so only this shows that they are the scores of the model that is saved.
 */
final class ModelCheck {

    private ModelCheck() {}

    /** What is wrong with the model, as a clause; empty if nothing is. */
    static Optional<String> faultOf(Trainer.Trained trained, TrainingTable table, boolean hasTrials, Engine engine) {
        Model model = trained.model();
        Rows rows = table.sample().first(CHECKED_ROWS).rows();
        boolean classes = !model.classes().isEmpty();
        double[] losses = losses(trained, rows, engine);
        double promised = classes
                ? model.summary().leaveOneOutNll()
                : Math.pow(
                        model.summary().leaveOneOutRmse() / table.labelScale().spread(), 2);
        if (!Arrays.stream(losses).allMatch(Double::isFinite)
                || (hasTrials && !Double.isFinite(promised + model.summary().leaveOneOutNll()))) {
            return Optional.of("gave answers that are not finite");
        }
        double[] guessed = lossesOfGuessing(table.sample().rows(), rows.labels(), classes);
        double margin = LEAST_CHECKED_EXCESS * Spread.of(guessed).mean() + Math.ulp(1f);
        if (exceeds(Vectors.of(losses.length, row -> rows.weights()[row] * (losses[row] - guessed[row])), margin)) {
            return Optional.of("did worse on its training rows than the label's mean");
        }
        return exceeds(losses, promised + margin)
                ? Optional.of("did worse on its training rows than on held-out ones")
                : Optional.empty();
    }

    private static boolean exceeds(double[] values, double limit) {
        Spread spread = Spread.of(values);
        return spread.mean() - STANDARD_ERRORS * spread.deviation() / Math.sqrt(values.length) > limit;
    }

    /** Each row's log loss, or its squared standardised error. Each shard answers its own rows, wherever it is. */
    private static double[] losses(Trainer.Trained trained, Rows rows, Engine engine) {
        Head head = trained.model().head();
        int[][] members = Indices.group(head.route(rows.points()), head.shardCount());
        Engine.Shared<Model> shared = engine.share(trained.model());
        List<double[]> byShard = trained.shards()
                .zip(
                        engine.distribute(
                                Arrays.stream(members).map(rows::select).toList()),
                        (shard, own) -> losses(shared.get(), shard, own))
                .collect("Checking the model", losses -> losses);
        double[] losses = new double[rows.count()];
        for (int shard = 0; shard < members.length; shard++) {
            for (int at = 0; at < members[shard].length; at++) {
                losses[members[shard][at]] = byShard.get(shard)[at];
            }
        }
        return losses;
    }

    private static double[] losses(Model model, byte[] shard, Rows rows) {
        int[] numbers = model.head() instanceof ClassesHead head ? head.present() : new int[0];
        PredictiveDistribution predicted = model.answer(
                        rows.points(), index -> model.head().open(shard), false)
                .total();
        return Vectors.of(
                rows.count(),
                row -> !Double.isFinite(predicted.variance(row) + predicted.latentVariance(row))
                        ? Double.NaN
                        : model.classes().isEmpty()
                                ? Math.pow(model.labelScale().standardise(predicted.mean(row)) - rows.labels()[row], 2)
                                : -predicted.logDensity(row, numbers[(int) rows.labels()[row]]));
    }

    /** Of the sample's mean, or of its shares of the classes. */
    private static double[] lossesOfGuessing(Rows sample, double[] labels, boolean classes) {
        double total = Arrays.stream(sample.weights()).sum();
        if (!classes) {
            double mean = Vectors.dot(sample.weights(), sample.labels()) / total;
            return Vectors.of(labels.length, row -> Math.pow(labels[row] - mean, 2));
        }
        double[] shares = new double[Limits.CLASSES];
        IntStream.range(0, sample.count())
                .forEach(row -> shares[(int) sample.labels()[row]] += sample.weights()[row] / total);
        return Vectors.of(labels.length, row -> -Math.log(shares[(int) labels[row]]));
    }
}
