package io.copse.partitioning.specialist.interactions;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.specialist.interactions.InteractionLaw;
import io.copse.kernels.specialist.interactions.LawPrior;
import io.copse.kernels.specialist.interactions.LearnedLaws;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Executors turn tracks into frames of velocities, one task learns the laws, and executors apply them to every frame. */
public final class InteractionsMethod implements Method {
    private static final String NAME = "interactions";
    private static final ExpertOption<Double> RADIUS = ExpertOption.number(
            "radius",
            Double.NaN,
            value -> value > 0 && Double.isFinite(value),
            "a positive number",
            "the distance within which particles are neighbours");
    private static final ExpertOption<String> ATTRACTION = ExpertOption.choice(
            "attraction", List.of("mean", "sum", "none"), "how the pulls of several neighbours combine");
    private static final ExpertOption<String> ALIGNMENT =
            ExpertOption.choice("alignment", List.of("mean", "none"), "the law of the neighbours' velocities");
    private static final ExpertOption<String> PERSISTENCE =
            ExpertOption.choice("persistence", List.of("own", "none"), "the law of a particle's own velocity");
    private static final ExpertOption<Integer> STEPS =
            ExpertOption.whole("steps", 50_000, 10, 10_000_000, "the most steps of particles to learn from");

    private static final int ROWS_PER_GROUP = 200_000;
    private static final int MOST_SMALL_GROUPS = 256;
    private static final int FEWEST_STEPS = 10;

    /** Of a task's heap, for a pair of neighbours along one axis. */
    private static final int BYTES_PER_TERM = 100;

    @Override
    public Declaration declaration() {
        return Declaration.of(
                        NAME,
                        "the laws by which particles move each other; the label is one coordinate, and the place holds the others",
                        RADIUS,
                        ATTRACTION,
                        ALIGNMENT,
                        PERSISTENCE,
                        STEPS)
                .needing(Feature.Role.SERIES, Feature.Role.TIME, Feature.Role.SPACE);
    }

    @Override
    public void check(Settings settings) {
        Unused.refuseKernel(NAME, settings);
        if (laws(settings).stream().allMatch(law -> law == InteractionLaw.PERSISTENCE)) {
            throw new InvalidInputException(
                    "The expert options alignment and attraction are both none, which leaves no interaction to learn. Keep one.");
        }
    }

    @Override
    public Head read(BinaryReader in) {
        return InteractionsHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        TrackColumns columns = TrackColumns.of(table);
        Unused.warnOfFeatures(NAME, table, context.notes(), columns.used());
        int groups = groups(table.rowCount(), context.settings().maxExpertRows());
        Distributed<Sightings> tracks = table.blocks()
                .<Sightings, Sightings>regroup(
                        groups,
                        block -> Sightings.of(block.rows(), columns).deal(Sightings.PARTICLE, groups),
                        (group, pieces) -> Sightings.merge(pieces, Sightings.PARTICLE))
                .keep();
        TrackSteps steps = TrackSteps.survey(tracks, columns, table);
        Distributed<Sightings> frames = tracks.<Sightings, Sightings>regroup(
                        groups,
                        own -> steps.differentiate(own).deal(Sightings.TIME, groups),
                        (group, pieces) -> Sightings.merge(pieces, Sightings.TIME))
                .keep();
        LawTask.LawOutcome outcome = learn(frames, steps, table, engine, context);
        LearnedLaws learned = outcome.learned();
        Engine.Shared<LearnedLaws> shared = engine.share(learned);
        Distributed<byte[]> shards = frames.<Sightings, byte[]>regroup(
                        groups,
                        own -> Sightings.merge(
                                        own.frames().stream()
                                                .map(frame -> InteractionsHead.outlook(frame, steps, shared.get()))
                                                .toList(),
                                        Sightings.TIME)
                                .deal(Sightings.PARTICLE, groups),
                        (group, pieces) -> InteractionsHead.save(Sightings.merge(pieces, Sightings.PARTICLE)))
                .keep();
        InteractionsHead head = new InteractionsHead(
                steps,
                groups,
                learned.design().laws(),
                learned.curves(),
                learned.design().radius(),
                learned.noise(),
                learned.meanSquare());
        return new Fit(
                head,
                shards,
                1,
                outcome.steps(),
                Validation.toScore(outcome.leftOut()),
                Unused.allBut(columns.particle(), table));
    }

    /** Of tracks, and of frames. They share out the work and the shards. */
    private static int groups(long rows, int askedRows) {
        long asked = askedRows > 0 ? Math.min(MOST_SMALL_GROUPS, (rows + askedRows - 1) / askedRows) : 1;
        return Math.toIntExact(Math.max(asked, (rows + ROWS_PER_GROUP - 1) / ROWS_PER_GROUP));
    }

    private static List<InteractionLaw> laws(Settings settings) {
        return Arrays.stream(InteractionLaw.values())
                .filter(law -> !optionOf(law).in(settings).equals("none"))
                .toList();
    }

    private static ExpertOption<String> optionOf(InteractionLaw law) {
        return switch (law) {
            case PERSISTENCE -> PERSISTENCE;
            case ALIGNMENT -> ALIGNMENT;
            case ATTRACTION -> ATTRACTION;
        };
    }

    /** Of some frames: how many steps can be learned from, and the lowest lot of a frame that has any. */
    private record StepCount(long steps, double lowestLot) implements Serializable {}

    private static LawTask.LawOutcome learn(
            Distributed<Sightings> frames, TrackSteps steps, TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        long seed = settings.seed();
        StepCount available = frames.reduce(
                "Counting the steps",
                new StepCount(0, 1),
                own -> count(own, steps, seed),
                (one, other) -> new StepCount(one.steps + other.steps, Math.min(one.lowestLot, other.lowestLot)));
        int mostSteps = STEPS.in(settings);
        if (available.steps < FEWEST_STEPS) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Expert '%s' needs at least %d steps to learn from, and found %d. A step takes rows of one particle ('%s') in three frames running ('%s'). Check those columns, or give longer tracks.",
                    NAME,
                    FEWEST_STEPS,
                    available.steps,
                    table.features().get(steps.columns().particle()).name(),
                    table.features().get(steps.columns().time()).name()));
        }
        // Whole frames travel, since a step needs its neighbours. Twice the share makes it likely that they hold
        // enough.
        double share = Math.max(available.lowestLot, 2.0 * mostSteps / available.steps);
        LawTask task = new LawTask(
                steps,
                laws(settings),
                ATTRACTION.in(settings).equals("sum"),
                RADIUS.in(settings),
                mostSteps,
                engine.bytesPerTask() / BYTES_PER_TERM / steps.columns().axes(),
                seed);
        LawTask.LawOutcome outcome = frames.<Sightings, Sightings>regroup(
                        1,
                        own -> own.frames().stream()
                                .filter(frame -> lot(frame, seed) <= share)
                                .map(frame -> new Distributed.Addressed<>(0, frame))
                                .toList(),
                        (group, pieces) -> Sightings.merge(pieces, Sightings.TIME))
                .collect("Learning the laws", task::run)
                .get(0);
        describe(outcome, available.steps, context.notes());
        return outcome;
    }

    private static StepCount count(Sightings frames, TrackSteps steps, long seed) {
        long total = 0;
        double lowestLot = 1;
        for (Sightings frame : frames.frames()) {
            int own = steps.frame(frame).teachers().length;
            total += own;
            lowestLot = own > 0 ? Math.min(lowestLot, lot(frame, seed)) : lowestLot;
        }
        return new StepCount(total, lowestLot);
    }

    private static double lot(Sightings frame, long seed) {
        return Hashes.uniform(Hashes.combineNumber(seed, frame.time(0)));
    }

    private static void describe(LawTask.LawOutcome outcome, long available, Notes notes) {
        LearnedLaws learned = outcome.learned();
        notes.chose(
                "steps",
                String.format(
                        Locale.ROOT,
                        "%,d of %,d, with %.2f neighbours on average",
                        outcome.steps(),
                        available,
                        outcome.neighbours()));
        notes.chose(
                "radius", String.format(Locale.ROOT, "%.7g", learned.design().radius()));
        notes.chose("velocity noise", String.format(Locale.ROOT, "%.6g", Math.sqrt(learned.noise())));
        for (int law = 0; law < learned.priors().size(); law++) {
            LawPrior prior = learned.priors().get(law);
            notes.chose(
                    learned.design().laws().get(law) + " prior",
                    String.format(
                            Locale.ROOT,
                            "deviation %.6g, length %.6g, shape deviation %.6g%s",
                            Math.sqrt(learned.noise() * prior.variance()),
                            prior.length(),
                            Math.sqrt(learned.noise() * prior.shapeVariance()),
                            prior.core() > 0 ? String.format(Locale.ROOT, ", core %.6g", prior.core()) : ""));
        }
        if (outcome.atWidest()) {
            notes.warn(
                    "The radius is about the widest that was tried. If particles act on each other from further away, set the expert option radius.");
        }
        if (!learned.converged()) {
            notes.warn(
                    "Conjugate gradients did not converge, so the laws are approximate. Look for jumps in the tracks, or lower the expert option steps.");
        }
    }
}
