package io.copse.partitioning.local;

import static io.copse.kernels.Defaults.Folds.MOST_LEVERAGE;

import io.copse.kernels.Rule;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Trains local experts of one or more families: a pilot on the driver, one shuffle, and one job to fit them all. */
public final class LocalExperts implements Method {

    private final Declaration declaration;
    private final List<ExpertFamily> families;

    public LocalExperts(ExpertFamily family) {
        declaration = family.declaration();
        families = List.of(family);
    }

    /** A blend, with the options of all its families. Shards are cut in the metric of the first that is trained. */
    public LocalExperts(String name, String purpose, ExpertFamily... families) {
        this.families = List.of(families);
        declaration = Declaration.of(
                name,
                purpose,
                this.families.stream()
                        .flatMap(family -> family.declaration().options().stream())
                        .toArray(ExpertOption<?>[]::new));
    }

    @Override
    public Declaration declaration() {
        return declaration;
    }

    @Override
    public EncodingHead read(BinaryReader in) {
        return readHead(in);
    }

    LocalHead readHead(BinaryReader in) {
        return LocalHead.read(in, families, ExpertFamily::read);
    }

    @Override
    public EncodingHead readVersionTwo(BinaryReader in) {
        return LocalHead.read(in, families, ExpertFamily::readVersionTwo);
    }

    @Override
    public EncodingHead readVersionOne(BinaryReader in) {
        return LocalHead.read(in, families, ExpertFamily::readVersionOne);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        return train(table, plan(table, context), engine, context);
    }

    private Sharding plan(TrainingTable table, FitContext context) {
        boolean calendar =
                context.settings().kernel().isEmpty() && families.stream().allMatch(ExpertFamily::takesManyDimensions);
        Coordinates coordinates = calendar ? Coordinates.withCalendar(table) : Coordinates.of(table);
        return Sharding.plan(coordinates, pilot(table, coordinates, context), table);
    }

    /** What the experts of each family that is worth training share. */
    List<FamilyPrior> pilot(TrainingTable table, Coordinates coordinates, FitContext context) {
        Block sample = new Block(
                coordinates.ofTrainingRows(table.sample()), table.sample().hashes());
        FitContext placed = context.withUnits(coordinates.units(table.labelScale()));
        return context.notes().timed("The pilot", () -> {
            List<FamilyPrior> priors = priors(sample.rows(), table.classes(), placed);
            /* The screen leaves out single rows, and a map is judged on blocks. */
            return table.folds().isOrdered() || table.place().isMap()
                    ? priors
                    : FamilyScreen.keepUseful(priors, sample, context);
        });
    }

    Fit train(TrainingTable table, Sharding sharding, Engine engine, FitContext context) {
        return context.notes()
                .timed(
                        "Local experts",
                        () -> train(
                                table, sharding, engine, context, table.folds().trialRows(table.rowCount())));
    }

    private Fit train(
            TrainingTable table, Sharding sharding, Engine engine, FitContext context, FoldPlan.TrialRows trials) {
        Coordinates coordinates = sharding.coordinates();
        List<FamilyPrior> priors = sharding.priors();
        sharding.requireFits(engine.bytesPerTask());

        Distributed<TrainedShard> shards = fitShards(
                        table, sharding, engine, trials, context.settings().seed())
                .keep();
        List<TrainedShard.ShardReport> reports = shards.collect("Training experts", TrainedShard::report);
        table.requireSameRows(
                reports.stream().mapToLong(TrainedShard.ShardReport::rows).sum());
        Map<String, Long> warnings = new TreeMap<>();
        reports.forEach(report -> report.warnings().forEach((text, count) -> warnings.merge(text, count, Long::sum)));
        warnings.forEach((text, count) -> context.notes().warn(text + " (experts affected: " + count + ")"));

        List<String> trained = priors.stream().map(FamilyPrior::family).toList();
        return new Fit(
                new LocalHead(coordinates, priors, sharding.tree()),
                shards.map(TrainedShard::saved),
                reports.stream().mapToLong(TrainedShard.ShardReport::cells).sum(),
                reports.stream()
                        .mapToLong(TrainedShard.ShardReport::largestCell)
                        .max()
                        .orElseThrow(),
                Validation.of(List.of(withoutOptimism(
                                HeldOut.concat(reports.stream()
                                        .map(TrainedShard.ShardReport::trials)
                                        .toList()),
                                priors)))
                        .withRefit((rows, threads, fold) ->
                                train(rows, plan(rows, fold), threads, fold, FoldPlan.TrialRows.NONE)),
                priors.stream()
                        .map(familyPrior -> new Fit.Member(
                                familyPrior.family(),
                                coordinates.sumByFeature(familyPrior.prior().relevance()),
                                familyPrior.prior().knowsDistance()))
                        .toList(),
                families.stream()
                        .filter(family -> family.suits(coordinates.units(table.labelScale())))
                        .map(family -> family.declaration().name())
                        .filter(name -> !trained.contains(name))
                        .toList());
    }

    /** Each tuned parameter has drawn a row's estimate towards its label by about one part in the number of rows. */
    private static HeldOut withoutOptimism(HeldOut trials, List<FamilyPrior> priors) {
        for (int family = 0; family < priors.size() && Rule.LEVERAGE.isOn(); family++) {
            double leverage = Math.min(
                    MOST_LEVERAGE,
                    (double) priors.get(family).prior().tunedParameters()
                            / priors.get(family).rows());
            double[] mean = trials.estimates().get(family).mean();
            double[] labels = priors.get(family).classes().standardised(trials.labels());
            Arrays.setAll(mean, row -> mean[row] - leverage * (labels[row] - mean[row]));
        }
        return trials;
    }

    private List<FamilyPrior> priors(Rows sample, Indicators classes, FitContext context) {
        Fusion fusion = Fusion.named(context.settings().fusion());
        return families.stream()
                .filter(family -> family.suits(context.units()))
                .limit(families.size() == 1 || Rule.TREE_EXPERTS.isOn() ? families.size() : 1)
                .map(family -> new FamilyPrior(
                        family.declaration().name(),
                        family.pilot(classes.standardised(sample), context),
                        fusion,
                        context.totalRows(),
                        classes))
                .toList();
    }

    private static Distributed<TrainedShard> fitShards(
            TrainingTable table, Sharding sharding, Engine engine, FoldPlan.TrialRows trials, long seed) {
        int shards = sharding.tree().leaves();
        // With fewer than two shards a core, shards are sliced so that the tasks fill whole rounds of the cores.
        int cores = engine.parallelism();
        int slices = shards >= 2 * cores || shards % cores == 0
                ? 1
                : shards == 1 ? cores : (2 * cores + shards - 1) / shards;
        Engine.Shared<Sharding> plan = engine.share(sharding);
        Engine.Shared<Slice.SliceFitter> task = engine.share(
                new Slice.SliceFitter(sharding.priors(), sharding.coordinates().dimensions(), slices, trials, seed));
        Distributed<Slice> fitted = table.blocks()
                .regroup(
                        shards * slices,
                        block -> plan.get().scatter(block, slices),
                        (group, pieces) -> task.get().fit(group, pieces));
        return slices == 1
                ? fitted.map(slice -> TrainedShard.assemble(task.get().priors(), List.of(slice)))
                : fitted.regroup(
                        shards,
                        slice -> List.of(new Addressed<>(slice.shard(), slice)),
                        (shard, parts) -> TrainedShard.assemble(task.get().priors(), parts));
    }
}
