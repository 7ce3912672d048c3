package io.copse.partitioning.ensemble;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.NamedForm;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.BlendText;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;

/**
 * Fits an ensemble's families to a label per unit of exposure. The last family fits the rate's own objective twice, once with shallow
 * trees, since rare events show few interactions. Amounts with many zeros also get its fits of how often there is any, which the
 * others fit too.
 */
record RateEnsemble(List<Family> families, Engine engine, FitContext context) {
    static final ExpertOption<String> OBJECTIVE = ExpertOption.choice(
            "objective",
            List.of("auto", "poisson", "tweedie", "gamma"),
            "with an exposure, the loss by which the rate is fitted");
    private static final String SHALLOW = "2";
    /** Of the time that is left, for each of up to five fits. */
    private static final double CANDIDATE_SHARE = 0.4;

    private static final int SOLVER_STEPS = 100;
    private static final double WIDEST_LOG = 50;

    private record Candidate(String prefix, RateHead.Member member, Fit fit, double[] importances) {}

    Fit train(TrainingTable table, boolean lastAlone) {
        RateTable labels = RateTable.of(table);
        Objective objective = objective(labels);
        TrainingTable rates = labels.rates();
        boolean twoParts = objective == Objective.TWEEDIE && labels.natural() == Objective.TWEEDIE;
        TrainingTable steadier = twoParts ? labels.frequencies() : rates;
        List<Candidate> candidates = new ArrayList<>();
        IntStream.range(0, lastAlone ? 0 : families.size() - 1)
                .forEach(family -> candidates.add(gaussian(family, steadier)));
        candidates.addAll(boosted("", rates, objective));
        if (twoParts) {
            candidates.addAll(boosted("frequency ", steadier, Objective.FREQUENCY));
        }
        return blended(labels, rates, objective, candidates);
    }

    private Objective objective(RateTable labels) {
        String asked = OBJECTIVE.in(context.settings());
        Objective objective = switch (asked) {
            case "poisson" -> Objective.FREQUENCY;
            case "tweedie" -> Objective.TWEEDIE;
            case "gamma" -> Objective.GAMMA;
            default -> labels.natural();
        };
        if (objective == Objective.GAMMA && labels.hasZeros()) {
            throw new InvalidInputException(
                    "Expert option 'objective' is 'gamma', which needs labels above zero, and some are zero. Set it to tweedie or auto.");
        }
        context.notes()
                .chose(
                        "objective",
                        objective == Objective.FREQUENCY
                                ? "poisson"
                                : objective.name().toLowerCase(Locale.ROOT));
        return objective;
    }

    /** Of a large table, the trial rows alone. */
    private Candidate gaussian(int family, TrainingTable rates) {
        TrainingTable all = RateTable.standardised(rates);
        TrainingTable table = all.folds().large()
                ? all.with(all.trials().count(), engine.distribute(List.of(all.trials())), all.trials())
                : all;
        return candidate(
                "",
                family,
                Target.ofNumbers(table, LabelWarp.NONE, context),
                all.labelScale().spread(),
                context.withNotes(context.notes().forWarnings()));
    }

    private List<Candidate> boosted(String prefix, TrainingTable rates, Objective objective) {
        Target target = Target.ofRates(RateTable.inEvents(rates), RateTable.standardised(rates), objective, context);
        FitContext shallow = new FitContext(
                        context.settings().withOption("depth", SHALLOW),
                        context.totalRows(),
                        context.threads(),
                        new Notes())
                .until(context.deadline());
        return List.of(
                candidate(
                        prefix,
                        families.size() - 1,
                        target,
                        0,
                        context.withNotes(context.notes().forWarnings())),
                candidate(prefix + "shallow ", families.size() - 1, target, 0, shallow));
    }

    private Candidate candidate(String prefix, int family, Target target, double spread, FitContext own) {
        Family.Fitted fitted =
                families.get(family).fit(target, Optional.empty(), engine, own.withShareOfTime(CANDIDATE_SHARE));
        Fit fit = fitted.fit().orElseThrow();
        return new Candidate(
                prefix, new RateHead.Member(family, (EncodingHead) fit.head(), spread), fit, fitted.importances());
    }

    private Fit blended(RateTable labels, TrainingTable rates, Objective objective, List<Candidate> candidates) {
        TrainingTable table = labels.table();
        Block original = table.heldOutRows();
        Block relative = rates.heldOutRows();
        // Labels that number the rows tell which of them every family has answered.
        List<HeldOut> aligned = HeldOut.common(Stream.concat(
                        Stream.of(new HeldOut(
                                Vectors.of(original.count(), row -> row),
                                original.rows().weights(),
                                original.hashes(),
                                List.of())),
                        candidates.stream()
                                .map(candidate -> candidate.fit.validation().leftOut()))
                .toList());
        int[] answered = Arrays.stream(aligned.get(0).labels())
                .mapToInt(row -> (int) row)
                .toArray();
        List<double[]> logRates = IntStream.range(0, candidates.size())
                .boxed()
                .flatMap(at -> aligned.get(at + 1).estimates().stream().map(candidates.get(at).member::logRates))
                .toList();
        Rows trials = relative.rows().select(answered);
        double dispersion = RateTable.dispersion(rates);
        // The spread of the rates overstates their noise where the features explain much, so a first blend measures
        // that.
        RateBlend blend = RateBlend.fit(logRates, trials.weighedIn(dispersion), objective);
        if (trials.count() > 0) {
            dispersion = pearson(trials, blend.rates(logRates, trials.count()), objective);
            blend = RateBlend.fit(logRates, trials.weighedIn(dispersion), objective);
        }
        double[] predicted = blend.rates(logRates, trials.count());

        double[] importances = new double[table.features().size()];
        candidates.forEach(candidate -> Vectors.addScaled(
                importances,
                1 / (Arrays.stream(candidate.importances).sum() + Double.MIN_NORMAL),
                candidate.importances));
        RateHead head = new RateHead(
                candidates.stream().map(Candidate::member).toList(),
                labels.exposure(),
                blend,
                objective,
                labels.meanLabel(),
                objective == Objective.TWEEDIE
                        ? matchingZeros(trials, predicted).orElse(dispersion)
                        : dispersion,
                RateDoubt.of(dispersion / table.rowCount(), predicted, importances),
                table.labelScale(),
                RateEffects.of(table));
        Block heldOut = original.select(answered);
        Validation validation = Validation.toScore(HeldOut.of(
                heldOut, List.of(head.estimate(logRates, heldOut.rows().points()))));
        Fit first = candidates.get(0).fit;

        note(candidates, blend);
        Fit fit = new Fit(
                head.with(blend.times(balance(head, first.shards(), table))),
                first.shards(),
                first.cells(),
                first.largestCell(),
                validation,
                importances);
        return context.settings().likelihood().equals("auto")
                ? fit.withForm(new NamedForm(
                        switch (labels.natural()) {
                            case FREQUENCY -> NamedForm.TextbookFamily.NEGATIVE_BINOMIAL;
                            case TWEEDIE -> NamedForm.TextbookFamily.TWEEDIE;
                            default -> NamedForm.TextbookFamily.GAMMA;
                        },
                        0))
                : fit;
    }

    /** The dispersion as a ratio of sums, which a claim on a row of a tiny rate cannot blow up. */
    private static double pearson(Rows rates, double[] predicted, Objective objective) {
        return Math.max(
                Math.ulp(1f),
                Vectors.dot(
                                rates.weights(),
                                Vectors.of(predicted.length, row -> Math.pow(rates.labels()[row] - predicted[row], 2)))
                        / Arrays.stream(predicted).map(objective::variance).sum());
    }

    /** The dispersion at which a Tweedie distribution has as many zeros as the rows, if they have some. */
    private static OptionalDouble matchingZeros(Rows rates, double[] predicted) {
        long events = Arrays.stream(rates.labels()).filter(rate -> rate > 0).count();
        return events == 0 || events == rates.count()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.exp(new BisectionSolver(1e-6)
                        .solve(
                                SOLVER_STEPS,
                                logarithm -> events
                                        + IntStream.range(0, predicted.length)
                                                .mapToDouble(row -> Math.expm1(-2
                                                        * rates.weights()[row]
                                                        * Math.sqrt(predicted[row])
                                                        / Math.exp(logarithm)))
                                                .sum(),
                                -WIDEST_LOG,
                                WIDEST_LOG)));
    }

    /** The factor by which the sampled rows' predictions add up to what the whole table's mean rate gives them. */
    private double balance(RateHead head, Distributed<byte[]> shards, TrainingTable table) {
        Rows rows = table.sample().rows();
        Engine.Shared<RateHead> shared = engine.share(head);
        List<Rows> byShard = Arrays.stream(Indices.group(head.route(rows.points()), head.shardCount()))
                .map(rows::select)
                .toList();
        double predicted = shards
                .zip(
                        engine.distribute(byShard),
                        (shard, own) -> own.count() == 0
                                ? 0
                                : Vectors.dot(
                                        own.weights(),
                                        Arrays.stream(shared.get()
                                                        .open(shard)
                                                        .estimate(own.points())
                                                        .get(0)
                                                        .mean())
                                                .map(shared.get().labels()::restore)
                                                .toArray()))
                .collect("Balancing the rates", total -> total)
                .stream()
                .mapToDouble(total -> total)
                .sum();
        return head.meanLabel() * Vectors.dot(rows.weights(), head.exposure().sizes(rows.points())) / predicted;
    }

    private void note(List<Candidate> candidates, RateBlend blend) {
        List<String> names = Stream.concat(
                        candidates.stream()
                                .flatMap(candidate -> candidate.fit.families().stream()
                                        .map(member -> candidate.prefix + member.name())),
                        Stream.of("one rate for all"))
                .toList();
        double[] weights = Arrays.copyOf(blend.weights(), names.size());
        weights[names.size() - 1] = 1 - Arrays.stream(blend.weights()).sum();
        context.notes().chose("blend", BlendText.ofAll(names, weights));
    }
}
