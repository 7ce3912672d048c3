package io.copse.partitioning.specialist.spacetime;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.spacetime.BudgetSmoother;
import io.copse.kernels.specialist.spacetime.BudgetWindows;
import io.copse.kernels.specialist.spacetime.FieldKernel;
import io.copse.kernels.specialist.spacetime.FieldLearner;
import io.copse.kernels.specialist.spacetime.SiteReadings;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Trains a field within a budget. The filter is sequential, so the driver runs it and holds the rows; executors multiply
 * by the sites' covariance, which is all the work that grows with the square of the sites.
 *
 * @param orders as in {@link FieldKernel}
 */
record BudgetTraining(
        TrainingTable table, FieldColumns columns, int[] orders, int budget, Engine engine, FitContext context) {
    /** The summary's scores come from a second fit, to a stretch of times that lacks a few of its rows. */
    private static final int TRIAL_TIMES = 6;

    private static final int TRIAL_STRETCH_ROWS = 5000;
    private static final int TRIAL_ROWS = 500;
    private static final int ROWS_PER_TRIAL = 10;

    /** Rows are copied as they are merged, arranged and sorted, and a model as it is written. */
    private static final int COPIES = 4;

    /** The share of the driver's heap that a fit may plan to take. */
    private static final double HEAP_SHARE = 0.7;

    private static final double MOST_SAVED_BYTES = 1 << 30;

    /** Intervals are called wide if the held-out rows' variance is this many times their squared error. */
    private static final double WIDE = 2.25;

    /** @param trial what the summary scores */
    record BudgetFit(BudgetHead head, byte[] shard, HeldOut trial) {}

    BudgetFit train(int placesPerWindow) {
        SiteReadings readings = read();
        long seed = context.settings().seed();
        FieldKernel kernel =
                FieldLearner.learn(orders, BudgetWindows.of(readings, placesPerWindow, seed), context.threads());
        BudgetSmoother smoother = new BudgetSmoother(
                kernel,
                readings.sites(),
                budget,
                StripJobs.of(kernel, readings, budget, context.settings().maxExpertRows(), engine));
        HeldOut trial = holdOut(readings, smoother, kernel.noiseVariance());
        context.notes().chose("sites", Integer.toString(readings.sites().count()));
        context.notes().chose("budget", budget + " for up to " + readings.mostAtOneTime() + " readings at a time");
        if (readings.mostAtOneTime() > budget) {
            warnIfWide(trial);
        }
        return new BudgetFit(
                new BudgetHead(columns, kernel), BinaryWriter.bytesOf(smoother.condition(readings)::write), trial);
    }

    private SiteReadings read() {
        int features = table.features().size();
        int effects = columns.effects().length + 2 * columns.frequencies().length;
        double rowBytes = (double) COPIES * Double.BYTES * table.rowCount() * (features + effects + 3);
        requireHeap(rowBytes, table.rowCount() + " rows", "Leave out the option 'budget'");
        Block all = Block.merge(table.blocks().collect("Reading the field", block -> block), features);
        table.requireSameRows(all.count());
        SiteReadings readings = SiteReadings.of(columns.ofTrainingRows(all), columns.position().length - 1);

        long states = (long) readings.sites().count() * Arrays.stream(orders).sum() + effects;
        double saved = BudgetSmoother.savedBytes(readings, states, budget);
        String field = readings.sites().count() + " places and " + readings.times() + " times at a budget of " + budget;
        String remedy = "Lower the option 'budget' or leave it out, round the times and places";
        if (saved > MOST_SAVED_BYTES) {
            throw new InvalidInputException(
                    "A model of " + field + " would take " + gigabytes(saved) + ", and the limit is "
                            + gigabytes(MOST_SAVED_BYTES) + ". " + remedy + ", or train on fewer times.");
        }
        requireHeap(
                Math.max(BudgetSmoother.workingBytes(readings, states, budget) + 2 * saved, COPIES * saved),
                field,
                remedy);
        return readings;
    }

    private static void requireHeap(double bytes, String subject, String remedy) {
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (bytes > HEAP_SHARE * heap) {
            throw new InvalidInputException("Expert 'spacetime' needs a heap of about " + gigabytes(bytes / HEAP_SHARE)
                    + " for " + subject + ", and the driver has " + gigabytes(heap) + ". " + remedy
                    + ", or give the driver more memory.");
        }
    }

    private static String gigabytes(double bytes) {
        return String.format(Locale.ROOT, "%.1f GB", bytes / (1 << 30));
    }

    private HeldOut holdOut(SiteReadings readings, BudgetSmoother smoother, double noiseVariance) {
        int length = readings.timesHolding(TRIAL_STRETCH_ROWS, TRIAL_TIMES);
        int firstTime = (readings.times() - length) / 2;
        int from = readings.starts()[firstTime];
        int count = readings.starts()[firstTime + length] - from;
        int[] out = Arrays.stream(Indices.sample(
                        count,
                        Math.min(TRIAL_ROWS, 1 + count / ROWS_PER_TRIAL),
                        new SplittableRandom(context.settings().seed())))
                .map(row -> from + row)
                .toArray();
        int[] kept = IntStream.range(from, from + count)
                .filter(row -> Arrays.binarySearch(out, row) < 0)
                .toArray();
        Rows trials = readings.rows().select(out);
        return HeldOut.of(
                trials,
                LatentEstimate.of(
                        smoother.condition(readings.select(kept)).predict(trials.points()), noiseVariance, 0));
    }

    private void warnIfWide(HeldOut trial) {
        LatentEstimate estimate = trial.estimates().get(0);
        double variance = 0;
        double squares = 0;
        for (int row = 0; row < trial.count(); row++) {
            variance += estimate.variance()[row] + estimate.noise()[row] / trial.weights()[row];
            squares += Math.pow(trial.labels()[row] - estimate.mean()[row], 2);
        }
        if (squares > 0 && variance > WIDE * squares) {
            context.notes()
                    .warn(String.format(
                            Locale.ROOT,
                            "Intervals are about %.1f times as wide as the errors need. A larger 'budget' narrows them.",
                            Math.sqrt(variance / squares)));
        }
    }
}
