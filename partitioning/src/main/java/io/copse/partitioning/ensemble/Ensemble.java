package io.copse.partitioning.ensemble;

import static io.copse.kernels.Defaults.LargeTables.LEAST_ROWS_TO_PROBE;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Several families that are fitted to the same target, in turn, so that each can judge whether it adds to those before. */
public final class Ensemble implements Method {

    /** Of the time that is left, for a family that others follow. */
    private static final double LEADING_SHARE = 0.65;

    private static final double SCALE_SHARE = 0.3;

    private final Declaration declaration;
    private final List<Family> families;
    private final boolean ratesByLastAlone;

    /** It has the name and purpose of the first family, and the options of all. */
    public Ensemble(Family... families) {
        this(false, families);
    }

    private Ensemble(boolean ratesByLastAlone, Family[] families) {
        this.families = List.of(families);
        this.ratesByLastAlone = ratesByLastAlone;
        declaration = Declaration.of(
                        families[0].declaration().name(),
                        families[0].declaration().purpose(),
                        Stream.concat(
                                        this.families.stream()
                                                .flatMap(family -> family.declaration().options().stream()),
                                        Stream.of(RateEnsemble.OBJECTIVE))
                                .toArray(ExpertOption<?>[]::new))
                .taking(Feature.Role.EXPOSURE);
    }

    /** One that fits rates by its last family alone. The others keep their places, so that it is saved as the whole ensemble is. */
    public static Ensemble ofRatesByLast(Family... families) {
        return new Ensemble(true, families);
    }

    @Override
    public Declaration declaration() {
        return declaration;
    }

    @Override
    public Head read(BinaryReader in) {
        int[] trained = in.readIndices(families.size());
        return trained.length == 0 ? RateHead.read(in, families) : readMembers(in, trained);
    }

    /** Of a model that is known to have no exposure. */
    public EnsembleHead readPlain(BinaryReader in) {
        return readMembers(in, in.readIndices(families.size()));
    }

    private EnsembleHead readMembers(BinaryReader in, int[] trained) {
        in.require(trained.length > 0, "an ensemble without members");
        return new EnsembleHead(
                trained,
                Arrays.stream(trained)
                        .mapToObj(family -> families.get(family).readMember(in))
                        .toList(),
                in.readBoolean());
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        if (Feature.withRole(Feature.Role.EXPOSURE, table.features()).length > 0) {
            return new RateEnsemble(families, engine, context).train(table, ratesByLastAlone);
        }
        if (RateEnsemble.OBJECTIVE.isSetIn(context.settings())) {
            throw new InvalidInputException(
                    "Expert option 'objective' is for rates. Name an exposure with exposureCol (--exposure), which may be 1 in every row, or leave the option out.");
        }
        LabelWarp warp =
                LabelWarp.choose(table, families.get(families.size() - 1), context.withShareOfTime(SCALE_SHARE));
        return fit(Target.ofNumbers(table, warp, context), engine, context);
    }

    public Fit fit(Target target, Engine engine, FitContext context) {
        // Local experts cost the most on a very large table, and boosted trees on any other. Only the trees can stop at
        // any time.
        boolean reversed = (context.deadline().isSet()
                        || (target.table().folds().large() && target.table().rowCount() >= LEAST_ROWS_TO_PROBE))
                && !target.table().place().isMap();
        List<Family.Fitted> fitted = new ArrayList<>();
        Optional<Fit> rival = Optional.empty();
        for (int turn = 0; turn < families.size(); turn++) {
            Family.Fitted next = families.get(reversed ? families.size() - 1 - turn : turn)
                    .fit(
                            target,
                            rival,
                            engine,
                            context.withShareOfTime(turn < families.size() - 1 ? LEADING_SHARE : 1));
            fitted.add(reversed ? 0 : turn, next);
            rival = next.fit();
        }
        return assemble(fitted);
    }

    private static HeldOut heldOut(List<Family.Fitted> fitted) {
        return HeldOut.join(fitted.stream()
                .flatMap(one -> one.fit().stream())
                .map(fit -> fit.validation().leftOut())
                .toList());
    }

    private Fit assemble(List<Family.Fitted> fitted) {
        int[] trained = IntStream.range(0, fitted.size())
                .filter(family -> fitted.get(family).fit().isPresent())
                .toArray();
        List<Fit> fits = fitted.stream().flatMap(one -> one.fit().stream()).toList();
        // Shuffling held-out rows says what a feature is worth; a length scale only hints at it.
        Optional<double[]> shuffled = fitted.stream()
                .map(Family.Fitted::importances)
                .filter(parts -> Arrays.stream(parts).sum() > 0)
                .findFirst();
        return new Fit(
                new EnsembleHead(
                        trained,
                        fits.stream().map(fit -> (EncodingHead) fit.head()).toList(),
                        true),
                fits.get(0).shards(),
                fits.get(0).cells(),
                fits.get(0).largestCell(),
                Validation.outOfFold(heldOut(fitted)),
                fits.stream()
                        .flatMap(fit -> fit.families().stream())
                        .map(member -> new Fit.Member(
                                member.name(), shuffled.orElse(member.relevance()), member.knowsDistance()))
                        .toList(),
                IntStream.range(0, fitted.size())
                        .mapToObj(family -> fitted.get(family)
                                .fit()
                                .map(Fit::skipped)
                                .orElse(List.of(families.get(family).name())))
                        .flatMap(List::stream)
                        .toList());
    }
}
