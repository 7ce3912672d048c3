package io.copse.partitioning;

import io.copse.kernels.data.Indices;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Copies;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Held-out rows where leave-one-out would flatter the model. It keeps the hyperparameters, and with few rows for each of
 * them they fit the noise: its 95% intervals then cover only 65 to 90% of new rows. It also keeps the other rows of a
 * row's group. Here everything is learned anew without each fold.
 */
final class CrossValidation {
    private static final int FOLDS = 4;

    /** Folds are refitted on the driver, so to no more rows than this. */
    private static final int MOST_ROWS = 65_536;

    /** No further fold is refitted once this many rows are held out. */
    private static final int ENOUGH_HELD_OUT_ROWS = 8192;

    /** Fewer copies than this share of the rows hardly flatter leave-one-out. */
    private static final double LEAST_COPIED_SHARE = 0.05;

    /** About how much less sure a model may rightly be for lacking a fold. */
    private static final double FOLD_DOUBT = 1.15;

    private CrossValidation() {}

    /** The fit's own validation, or one by folds where that cannot be believed. */
    static Validation validate(Method method, Fit fit, TrainingTable table, boolean grouped, FitContext context) {
        Validation own = fit.validation();
        Optional<String> reason =
                grouped ? Optional.of("to keep each group together") : reasonWithoutGroups(method, fit, table, context);
        if (reason.isEmpty()) {
            return own;
        }
        Block rows = table.sample().first(MOST_ROWS);
        int[] folds = foldsToHoldOut(rows);
        if (folds.length == 0) {
            if (grouped) {
                context.notes()
                        .warn(
                                "There are too few groups to hold any out, so scores and intervals may not hold for new ones.");
            }
            return own;
        }
        context.notes()
                .chose(
                        "validation",
                        (folds.length < FOLDS ? folds.length + " of " : "") + FOLDS
                                + " folds in place of leave-one-out, " + reason.get());
        Validation.Refit refit = own.refit().orElse(method::train);
        int threads = Math.max(1, context.threads() / folds.length);
        List<HeldOut> parts = context.inParallel(folds.length, index -> {
            int[][] sides = Indices.group(
                    Arrays.stream(rows.hashes())
                            .mapToInt(hash -> Block.foldOf(hash, FOLDS) == folds[index] ? 1 : 0)
                            .toArray(),
                    2);
            return refit.completed(estimate(
                    Copies.of(rows.select(sides[1])).once(),
                    refitTo(rows.select(sides[0]), table, refit, context.settings(), threads),
                    fit));
        });
        if (!grouped) {
            parts.forEach(part -> lowerVariances(part, own.leftOut()));
        }
        HeldOut heldOut = HeldOut.concat(parts);
        return new Validation(heldOut, List.of(), grouped || own.correctable(), 1, own.refit(), OptionalDouble.empty());
    }

    private static Optional<String> reasonWithoutGroups(
            Method method, Fit fit, TrainingTable table, FitContext context) {
        if (!context.settings().calibrate()
                || table.rowCount() > Math.min(MOST_ROWS, table.sample().count())) {
            return Optional.empty();
        }
        int distinct = Copies.of(table.sample()).distinct().count();
        if (distinct < FOLDS || distinct >= Validation.ENOUGH_ROWS) {
            return Optional.empty();
        }
        if (fit.validation().refit().isEmpty()) {
            boolean copied =
                    method.declaration().roles().isEmpty() && distinct < (1 - LEAST_COPIED_SHARE) * table.rowCount();
            return copied ? Optional.of("to keep copies of a row together") : Optional.empty();
        }
        int coordinates = fit.head() instanceof EncodingHead encoding
                ? encoding.coordinates().dimensions()
                : table.features().size();
        boolean few = fit.validation().correctable() && Validation.tooFewToLeaveOneOut(distinct, coordinates);
        return few ? Optional.of("as the rows are few") : Optional.empty();
    }

    /**
     * The noise that a few rows suggest varies widely from fit to fit. Where the whole model happens to be surer than a
     * fold's, the fold's variances are brought down to its level, so that what calibration learns holds for it.
     */
    private static void lowerVariances(HeldOut fold, HeldOut whole) {
        for (int family = 0; family < fold.estimates().size(); family++) {
            LatentEstimate estimate = fold.estimates().get(family);
            double factor = FOLD_DOUBT * typicalVariance(whole.estimates().get(family)) / typicalVariance(estimate);
            if (factor < 1) {
                estimate.scaleVariances(factor);
            }
        }
    }

    /** NaN without rows. */
    private static double typicalVariance(LatentEstimate estimate) {
        return Math.exp(IntStream.range(0, estimate.count())
                        .mapToDouble(row -> Math.log(estimate.totalVariance(row)))
                        .sum()
                / estimate.count());
    }

    /** Each has some rows and leaves some. */
    private static int[] foldsToHoldOut(Block rows) {
        int[] sizes = new int[FOLDS];
        Arrays.stream(rows.hashes()).forEach(hash -> sizes[Block.foldOf(hash, FOLDS)]++);
        IntStream.Builder folds = IntStream.builder();
        for (int fold = 0, heldOut = 0; fold < FOLDS && heldOut < ENOUGH_HELD_OUT_ROWS; fold++) {
            if (sizes[fold] > 0 && sizes[fold] < rows.count()) {
                folds.add(fold);
                heldOut += sizes[fold];
            }
        }
        return folds.build().toArray();
    }

    private static Fit refitTo(
            Block kept, TrainingTable table, Validation.Refit refit, Settings settings, int threads) {
        Engine engine = new LocalEngine(threads);
        TrainingTable rest = table.with(kept.count(), engine.distribute(List.of(kept)), kept);
        return refit.train(rest, engine, new FitContext(settings, kept.count(), threads, new Notes()));
    }

    private static HeldOut estimate(Block heldOut, Fit refitted, Fit whole) {
        List<byte[]> saved = refitted.shards().collect("Reading a fold's shards", shard -> shard);
        List<HeldOut> parts = new ArrayList<>();
        refitted.head().forEachShard(heldOut.rows().points(), (shard, asked) -> {
            Block own = heldOut.select(asked);
            List<LatentEstimate> estimates =
                    refitted.head().open(saved.get(shard)).estimate(own.rows().points());
            parts.add(new HeldOut(
                    own.rows().labels(), own.rows().weights(), own.hashes(), asFamiliesOf(whole, refitted, estimates)));
        });
        return HeldOut.concat(parts);
    }

    /** A fold may skip other families than the whole table did. Its first stands in for one that it lacks. */
    private static List<LatentEstimate> asFamiliesOf(Fit whole, Fit refitted, List<LatentEstimate> estimates) {
        if (whole.skipped().equals(refitted.skipped())) {
            return estimates;
        }
        List<String> trained =
                refitted.families().stream().map(Fit.Family::name).toList();
        return whole.families().stream()
                .map(Fit.Family::name)
                .filter(name -> trained.contains(name) || refitted.skipped().contains(name))
                .map(name -> estimates.get(Math.max(0, trained.indexOf(name))))
                .toList();
    }
}
