package io.copse.partitioning;

import static io.copse.kernels.Defaults.Later.MUCH_WORSE;
import static io.copse.kernels.Defaults.Later.USUAL_LOCAL_WEIGHT;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.LevelSwings;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.model.Continuation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.BlendText;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Period;
import io.copse.partitioning.table.TimeCut;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The latest rows of an ordered table, as answered by families that were fitted anew to the earlier ones.
 *
 * @param period of the whole table
 * @param rows by ascending time
 * @param leads how far each lies beyond the earlier rows
 * @param coordinates of the earlier rows
 * @param families the names of those that gave the estimates
 * @param swings as in {@link LevelSwings}, for a number; 0 without boosted trees
 * @param cut says which rows are the later ones
 * @param allowed the continuations that keep the monotone effects
 */
record ForwardTrial(
        Period period,
        HeldOut rows,
        Points queries,
        double[] leads,
        Coordinates coordinates,
        List<String> families,
        DoubleSupplier swings,
        String cut,
        Set<Continuation> allowed) {

    private static final int SWING_ROWS = 2500;

    static ForwardTrial run(Labels labels, Constraints constraints, Engine engine, FitContext context) {
        TrainingTable table = labels.table();
        TimeCut cut = TimeCut.of(table.folds().order(), table.sample()).orElseThrow();
        TrainingTable earlier = cut.earlierRowsOf(table);
        Fit fit = labels.refit(
                earlier,
                engine,
                new FitContext(context.settings(), earlier.rowCount(), context.threads(), new Notes())
                        .until(context.deadline()));
        Period period = Period.of(table);
        Period known = period.ofRows(cut.earlier());
        Points queries = cut.queries(table.features());
        List<LatentEstimate> estimates = estimate(fit, queries, known, engine);
        Rows later = cut.later().rows();

        Feature order = table.features().get(cut.order());

        return new ForwardTrial(
                period,
                new HeldOut(later.labels(), later.weights(), estimates),
                queries,
                known.leads(queries),
                ((EncodingHead) fit.head()).coordinates(),
                fit.families().stream().map(Fit.Member::name).toList(),
                () -> estimates.size() > fit.families().size() ? swings(fit, table, known, engine) : 0,
                "'" + order.name() + "' from " + order.text(cut.start()) + " on",
                allowedBy(constraints, order));
    }

    /** A trend is a difference of monotone curves, and need not be one. Any level but the latest is a jump where the period ends. */
    private static Set<Continuation> allowedBy(Constraints constraints, Feature order) {
        return constraints.directionOf(order) != 0
                ? EnumSet.of(Continuation.LATEST)
                : constraints.isMonotone()
                        ? EnumSet.complementOf(EnumSet.of(Continuation.CONTINUED))
                        : EnumSet.allOf(Continuation.class);
    }

    boolean isMonotoneInTime() {
        return allowed.size() == 1;
    }

    Blend blend(Objective objective) {
        int count = rows.estimates().size();
        int local = families.size() - 1;
        double[] usual = count == families.size()
                ? Vectors.filled(count, 1.0 / count)
                : DoubleStream.concat(
                                Arrays.stream(Vectors.filled(local, USUAL_LOCAL_WEIGHT)),
                                Arrays.stream(Continuation.values())
                                        .mapToDouble(trend -> (1 - local * USUAL_LOCAL_WEIGHT) * trend.usualShare))
                        .toArray();
        return allowed.size() == Continuation.values().length
                ? Blend.fitNear(usual, rows, objective)
                : blendOfAllowed(usual, objective);
    }

    /** Boosted trees are then the only family, so there is an estimate for each continuation. */
    private Blend blendOfAllowed(double[] usual, Objective objective) {
        int[] kept = allowed.stream()
                .mapToInt(List.of(Continuation.values())::indexOf)
                .toArray();
        HeldOut some = new HeldOut(
                rows.labels(),
                rows.weights(),
                Arrays.stream(kept).mapToObj(rows.estimates()::get).toList());
        double[] own = Blend.fitNear(Blending.shares(Indices.select(usual, kept)), some, objective)
                .weights();
        double[] weights = new double[usual.length];
        IntStream.range(0, kept.length).forEach(at -> weights[kept[at]] = own[at]);
        return Blend.fixed(weights);
    }

    /** The summary with the trial's scores, of which those that do not apply are NaN. */
    TrainingSummary summarise(
            TrainingSummary shuffled, Blend blend, double rmse, double nll, double accuracy, Notes notes) {
        notes.chose("later rows", cut);
        List<String> names = names();
        if (names.size() > 1) {
            notes.chose("blend for later rows", BlendText.ofUsed(names, blend.weights()));
        }
        boolean classes = !shuffled.classes().isEmpty();
        double ratio = classes ? nll / shuffled.leaveOneOutNll() : rmse / shuffled.leaveOneOutRmse();
        if (ratio > MUCH_WORSE) {
            notes.warn(String.format(
                    Locale.ROOT,
                    "Later rows are harder than shuffled ones: their %s is %.1f times as large. Expect that of rows beyond the training period, and train again as new rows come.",
                    classes ? "log loss" : "RMSE",
                    ratio));
        }
        return shuffled.withLater(rmse, nll, accuracy, notes.choices(), notes.warnings());
    }

    private static double swings(Fit fit, TrainingTable table, Period known, Engine engine) {
        Rows some = table.sample().first(SWING_ROWS).rows();
        Rows rows =
                some.select(Indices.ascending(some.points().column(table.folds().order())));
        List<LatentEstimate> estimates = estimate(fit, rows.points(), known, engine);
        return LevelSwings.variance(Vectors.plus(
                rows.labels(),
                -1,
                estimates
                        .get(fit.families().size()
                                - 1
                                + List.of(Continuation.values()).indexOf(Continuation.AVERAGE))
                        .mean()));
    }

    /** Each shard answers its own queries, wherever it is. */
    private static List<LatentEstimate> estimate(Fit fit, Points queries, Period known, Engine engine) {
        int[][] members = Indices.group(fit.head().route(queries), fit.head().shardCount());
        Engine.Shared<Head> head = engine.share(fit.head());
        List<LatentEstimate[]> byShard = fit.shards()
                .zip(
                        engine.distribute(
                                Arrays.stream(members).map(queries::select).toList()),
                        (shard, own) -> own.count() == 0
                                ? new LatentEstimate[0]
                                : head.get()
                                        .open(shard)
                                        .estimateLater(own, known)
                                        .toArray(LatentEstimate[]::new))
                .collect("Predicting later rows", estimates -> estimates);
        List<LatentEstimate> all = Arrays.stream(Collections.max(byShard, Comparator.comparingInt(own -> own.length)))
                .map(family -> LatentEstimate.zeros(queries.count(), family.outputs(), 0))
                .toList();
        for (int shard = 0; shard < members.length; shard++) {
            for (int at = 0; at < members[shard].length; at++) {
                for (int family = 0; family < all.size(); family++) {
                    all.get(family).set(members[shard][at], byShard.get(shard)[family], at);
                }
            }
        }
        return all;
    }

    /** Of the estimates. */
    private List<String> names() {
        List<String> names = new ArrayList<>(families);
        if (rows.estimates().size() > names.size()) {
            String last = names.remove(names.size() - 1);
            Arrays.stream(Continuation.values()).forEach(trend -> names.add(last + " " + trend.words));
        }
        return names;
    }
}
