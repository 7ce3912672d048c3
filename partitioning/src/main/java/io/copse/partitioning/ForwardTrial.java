package io.copse.partitioning;

import static io.copse.kernels.Defaults.Later.MUCH_WORSE;
import static io.copse.kernels.Defaults.Later.USUAL_LOCAL_WEIGHT;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.model.Continuation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Period;
import io.copse.partitioning.table.TimeCut;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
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
 * @param cut says which rows are the later ones
 */
record ForwardTrial(
        Period period,
        HeldOut rows,
        Points queries,
        double[] leads,
        Coordinates coordinates,
        List<String> families,
        String cut) {
    /** A smaller weight is not named in the summary. */
    private static final double LEAST_NAMED_WEIGHT = 0.005;

    static ForwardTrial run(Labels labels, FitContext context) {
        TrainingTable table = labels.table();
        TimeCut cut = TimeCut.of(table.folds().order(), table.sample()).orElseThrow();
        Engine engine = new LocalEngine(context.threads());
        Block earlier = cut.earlier();
        Fit fit = labels.refit(
                table.with(earlier.count(), engine.distribute(List.of(earlier)), earlier),
                engine,
                new FitContext(context.settings(), earlier.count(), context.threads(), new Notes()));
        Period period = Period.of(table);
        Period known = period.ofRows(earlier);
        Points queries = cut.queries(table.features());
        List<LatentEstimate> estimates = estimate(fit, queries, known);
        Rows later = cut.later().rows();

        Feature order = table.features().get(cut.order());

        return new ForwardTrial(
                period,
                new HeldOut(later.labels(), later.weights(), estimates),
                queries,
                known.leads(queries),
                ((EncodingHead) fit.head()).coordinates(),
                fit.families().stream().map(Fit.Member::name).toList(),
                "'" + order.name() + "' from " + order.text(cut.start()) + " on");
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
        return Blend.fitNear(usual, rows, objective);
    }

    /** The summary with the trial's scores, of which those that do not apply are NaN. */
    TrainingSummary summarise(
            TrainingSummary shuffled, Blend blend, double rmse, double nll, double accuracy, Notes notes) {
        notes.chose("later rows", cut);
        List<String> names = names();
        if (names.size() > 1) {
            notes.chose(
                    "blend for later rows",
                    IntStream.range(0, names.size())
                            .filter(at -> blend.weights()[at] >= LEAST_NAMED_WEIGHT)
                            .mapToObj(at -> String.format(Locale.ROOT, "%s %.2f", names.get(at), blend.weights()[at]))
                            .collect(Collectors.joining(", ")));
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

    private static List<LatentEstimate> estimate(Fit fit, Points queries, Period known) {
        List<byte[]> shards = fit.shards().collect("Reading the trial's shards", shard -> shard);
        List<LatentEstimate> all = new ArrayList<>();
        fit.head().forEachShard(queries, (shard, asked) -> {
            List<LatentEstimate> own = fit.head().open(shards.get(shard)).estimateLater(queries.select(asked), known);
            for (int family = 0; family < own.size(); family++) {
                if (family == all.size()) {
                    all.add(LatentEstimate.zeros(
                            queries.count(), own.get(family).outputs(), 0));
                }
                for (int at = 0; at < asked.length; at++) {
                    all.get(family).set(asked[at], own.get(family), at);
                }
            }
        });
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
