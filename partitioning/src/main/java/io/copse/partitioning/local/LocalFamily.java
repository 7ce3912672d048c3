package io.copse.partitioning.local;

import static io.copse.kernels.Defaults.LargeTables.LEAST_ROWS_TO_PROBE;
import static io.copse.kernels.Defaults.LargeTables.THINNED_ROWS;

import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.CrossValidation;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Local experts as a family of an ensemble. */
public final class LocalFamily implements Family {

    /** With less time than this, the search for a kernel would hardly start. */
    private static final double LEAST_SECONDS = 0.05;

    private static final double PILOT_SHARE = 0.4;
    private static final int TIMED_ROWS = 1024;

    private final LocalExperts experts;

    public LocalFamily(LocalExperts experts) {
        this.experts = experts;
    }

    @Override
    public Declaration declaration() {
        return experts.declaration();
    }

    @Override
    public String name() {
        return "local experts";
    }

    @Override
    public EncodingHead readMember(BinaryReader in) {
        LocalHead head = experts.readHead(in);
        List<Rescaling> rescalings = Stream.generate(() -> Rescaling.read(in))
                .limit(head.familyCount())
                .toList();
        in.require(!rescalings.isEmpty(), "no local experts");
        return new RescaledHead(
                rescalings.get(0) instanceof Rescaling.LogOdds odds ? head.forClasses(odds.classes()) : head,
                rescalings);
    }

    @Override
    public Fitted fit(Target target, Optional<Fit> rival, Engine engine, FitContext context) {
        Coordinates coordinates = target.coordinates();
        if (rival.isPresent() && context.deadline().secondsLeft() < LEAST_SECONDS) {
            return leftOut(target, context);
        }
        FitContext searching = context.withShareOfTime(PILOT_SHARE);
        List<FamilyPrior> piloted = experts.pilot(target.gaussian(), coordinates, searching);
        if (searching.deadline().hasPassed()) {
            context.notes().leftOut("the end of the search for a kernel");
        }
        if (rival.isPresent()
                && context.deadline().isSet()
                && secondsToFit(piloted, target, engine, context)
                        > context.deadline().secondsLeft()) {
            return leftOut(target, context);
        }
        boolean thinned = rival.isPresent()
                && target.table().rowCount() >= LEAST_ROWS_TO_PROBE
                && rival.get().head() instanceof HoldoutHead head
                && !context.notes()
                        .timed(
                                "Trying local experts",
                                () -> DensityProbe.addsTo(head, target, piloted, engine, context));
        TrainingTable table = thinned ? thin(target.gaussian(), engine, context) : target.gaussian();
        List<FamilyPrior> priors =
                piloted.stream().map(prior -> prior.forRows(table.rowCount())).toList();
        Sharding sharding = Sharding.plan(coordinates, priors, table);
        Fit fit = CrossValidation.validated(experts, experts.train(table, sharding, engine, context), table, context);
        Map.Entry<List<Rescaling>, HeldOut> rescaled = RescaledHead.fit(
                target, fit.validation().leftOut(), target.table().heldOutRows());
        return new Fitted(
                Optional.of(fit.withHead(new RescaledHead((EncodingHead) fit.head(), rescaled.getKey()))
                        .withValidation(Validation.outOfFold(rescaled.getValue()))),
                new double[target.table().features().size()]);
    }

    private static Fitted leftOut(Target target, FitContext context) {
        context.notes().leftOut("local experts");
        return new Fitted(Optional.empty(), new double[target.table().features().size()]);
    }

    /** From the time that a few rows take. A table of hardly more is worth fitting in any case. */
    private static double secondsToFit(List<FamilyPrior> priors, Target target, Engine engine, FitContext context) {
        TrainingTable table = target.gaussian();
        if (table.rowCount() <= 2 * TIMED_ROWS) {
            return 0;
        }
        Block few = table.sample().first(TIMED_ROWS);
        long start = System.nanoTime();
        FamilyScreen.leaveOut(
                priors,
                new Block(target.coordinates().ofTrainingRows(few), few.hashes()),
                new FoldPlan.TrialRows(1, false),
                context);
        return (System.nanoTime() - start)
                / 1e9
                * table.rowCount()
                / few.count()
                * context.threads()
                / engine.parallelism();
    }

    /** Experts that add nothing among the rows still tell how far a query is from them, and correlate joint samples. A few rows do for that. */
    private static TrainingTable thin(TrainingTable table, Engine engine, FitContext context) {
        Block few = table.trials().first(THINNED_ROWS);
        context.notes()
                .chose(
                        "local experts",
                        String.format(
                                Locale.ROOT,
                                "on %,d rows, since on all they would add little to the boosted trees",
                                few.count()));
        return table.with(few.count(), engine.distribute(List.of(few)), few);
    }
}
