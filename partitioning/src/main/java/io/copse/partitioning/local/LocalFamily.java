package io.copse.partitioning.local;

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
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Local experts as a family of an ensemble. */
public final class LocalFamily implements Family {

    private final LocalExperts experts;

    public LocalFamily(LocalExperts experts) {
        this.experts = experts;
    }

    @Override
    public Declaration declaration() {
        return experts.declaration();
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
        List<FamilyPrior> piloted = experts.pilot(target.gaussian(), coordinates, context);
        boolean thinned = rival.isPresent()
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
