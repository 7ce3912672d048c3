package io.copse.partitioning.methods;

import static io.copse.kernels.Defaults.FOLDS;
import static io.copse.kernels.Defaults.Folds.ENOUGH_HELD_OUT_ROWS;
import static io.copse.kernels.Defaults.Folds.ENOUGH_ROWS;
import static io.copse.kernels.Defaults.Folds.LEAST_COPIED_SHARE;
import static io.copse.kernels.Defaults.Folds.MOST_REFITTED_ROWS;

import io.copse.kernels.data.Deadline;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Copies;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Held-out rows where leave-one-out would flatter the model. It keeps the hyperparameters, and with few rows for each of
 * them they fit the noise: its 95% intervals then cover only 65 to 90% of new rows. It also keeps the other rows of a
 * row's group. Here everything is learned anew without each fold.
 */
public final class CrossValidation {

    private CrossValidation() {}

    /** The fit with its own validation, or with one by folds where that cannot be believed. */
    public static Fit validated(Method method, Fit fit, TrainingTable table, FitContext context) {
        return fit.validation().kind() instanceof Validation.OutOfFold
                ? fit
                : fit.withValidation(
                        context.notes().timed("Cross-validation", () -> validate(method, fit, table, context)));
    }

    private static Validation validate(Method method, Fit fit, TrainingTable table, FitContext context) {
        Validation own = fit.validation();
        boolean grouped = table.folds().grouped();
        Optional<String> reason = grouped
                ? Optional.of(
                        table.place().isMap()
                                ? "to keep each block of the map, or each group, together"
                                : "to keep each group together")
                : reasonWithoutGroups(method, fit, table, context);
        if (reason.isEmpty()) {
            return own;
        }
        Block rows = table.sample().first(MOST_REFITTED_ROWS);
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
                                + " parts of the rows held out in turn, " + reason.get());
        Validation.Refit refit = own.refit().orElse(method::train);
        int threads = Math.max(1, context.threads() / folds.length);
        double seconds = context.deadline().secondsEach(folds.length, context.threads());
        List<HeldOut> parts = context.inParallel(folds.length, index -> {
            FoldPlan.Split split = FoldPlan.split(rows.hashes(), folds[index]);
            // With one seed, a lucky draw would flatter every fold.
            Settings settings = context.settings()
                    .withSeed(Hashes.combine(context.settings().seed(), index));
            return estimate(
                    Copies.of(rows.select(split.heldOut())).once(),
                    refitTo(
                            rows.select(split.kept()),
                            table,
                            refit,
                            new FitContext(settings, split.kept().length, threads, new Notes())
                                    .until(Deadline.after(seconds))),
                    fit);
        });

        HeldOut heldOut = HeldOut.concat(parts);
        return grouped || own.correctable() ? Validation.outOfFold(heldOut) : Validation.toScore(heldOut);
    }

    private static Optional<String> reasonWithoutGroups(
            Method method, Fit fit, TrainingTable table, FitContext context) {
        if (!context.settings().calibrate()
                || table.rowCount()
                        > Math.min(MOST_REFITTED_ROWS, table.sample().count())) {
            return Optional.empty();
        }
        int distinct = Copies.of(table.sample()).distinct().count();
        if (distinct < FOLDS || distinct >= ENOUGH_ROWS) {
            return Optional.empty();
        }
        if (fit.validation().refit().isEmpty()) {
            boolean copied = method.declaration().isPlain() && distinct < (1 - LEAST_COPIED_SHARE) * table.rowCount();
            return copied ? Optional.of("to keep copies of a row together") : Optional.empty();
        }
        int coordinates = fit.head() instanceof EncodingHead encoding
                ? encoding.coordinates().dimensions()
                : table.features().size();
        boolean few = fit.validation().correctable() && FoldPlan.tooFewToLeaveOneOut(distinct, coordinates);
        return few ? Optional.of("as the rows are few") : Optional.empty();
    }

    /** Each has some rows and leaves some. */
    private static int[] foldsToHoldOut(Block rows) {
        int[] sizes = new int[FOLDS];
        Arrays.stream(rows.hashes()).forEach(hash -> sizes[FoldPlan.foldOf(hash)]++);
        IntStream.Builder folds = IntStream.builder();
        for (int fold = 0, heldOut = 0; fold < FOLDS && heldOut < ENOUGH_HELD_OUT_ROWS; fold++) {
            if (sizes[fold] > 0 && sizes[fold] < rows.count()) {
                folds.add(fold);
                heldOut += sizes[fold];
            }
        }
        return folds.build().toArray();
    }

    private static Fit refitTo(Block kept, TrainingTable table, Validation.Refit refit, FitContext context) {
        Engine engine = new LocalEngine(context.threads());
        TrainingTable rest = table.with(kept.count(), engine.distribute(List.of(kept)), kept);
        return refit.train(rest, engine, context);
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
                refitted.families().stream().map(Fit.Member::name).toList();
        return whole.families().stream()
                .map(Fit.Member::name)
                .filter(name -> trained.contains(name) || refitted.skipped().contains(name))
                .map(name -> estimates.get(Math.max(0, trained.indexOf(name))))
                .toList();
    }
}
