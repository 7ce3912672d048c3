package io.copse.partitioning.methods.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.CrossValidation;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.calibration.Trials;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Trains local experts of one or more families: a pilot on the driver, one shuffle, and one job to fit them all. */
public final class LocalExperts implements Method {
    /** About this many rows are predicted by leave-one-out, to calibrate and to report on the model. */
    private static final int TRIAL_ROWS = 32_768;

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
    public Head read(BinaryReader in) {
        return LocalHead.read(in, families);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext pilot) {
        Coordinates coordinates = Coordinates.of(table);
        Block sample = new Block(
                coordinates.ofTrainingRows(table.sample()), table.sample().hashes());
        FitContext placed = pilot.withUnits(coordinates.units(table.labelScale()));
        List<FamilyPrior> designs = FamilyScreen.keepUseful(designs(sample.rows(), placed), sample, pilot);
        Sharding sharding = Sharding.plan(coordinates, designs, sample.rows(), table.rowCount());
        sharding.requireFits(engine.bytesPerTask());

        Distributed<TrainedShard> shards =
                fitShards(table, sharding, engine, pilot.settings().seed()).keep();
        List<TrainedShard.ShardReport> reports = shards.collect("Training experts", TrainedShard::report);
        table.requireSameRows(
                reports.stream().mapToLong(TrainedShard.ShardReport::rows).sum());
        Map<String, Long> warnings = new TreeMap<>();
        reports.forEach(report -> report.warnings().forEach((text, count) -> warnings.merge(text, count, Long::sum)));
        warnings.forEach((text, count) -> pilot.notes().warn(text + " (experts affected: " + count + ")"));

        Trials trials = Trials.concat(
                reports.stream().map(TrainedShard.ShardReport::trials).toList());
        if (pilot.settings().calibrate() && CrossValidation.isNeeded(table.rowCount(), coordinates.dimensions())) {
            trials = CrossValidation.trials(sample, placed, this::designs);
            CrossValidation.note(pilot.notes());
        }
        Calibration calibration =
                Calibration.fit(trials, guideAmong(designs), pilot.settings().calibrate());
        noteBlend(designs, calibration.blend().weights(), pilot.notes());
        HeldOut heldOut = calibration.heldOut(trials);
        double[] importances =
                coordinates.sumByFeature(relevance(designs, calibration.blend().weights()));
        return new Fit(
                new LocalHead(
                        coordinates,
                        designs,
                        sharding.tree(),
                        calibration,
                        new Novelty(importances, calibration.farVariance(trials))),
                shards.map(TrainedShard::saved),
                reports.stream().mapToLong(TrainedShard.ShardReport::cells).sum(),
                reports.stream()
                        .mapToLong(TrainedShard.ShardReport::largestCell)
                        .max()
                        .orElseThrow(),
                heldOut,
                importances);
    }

    private List<FamilyPrior> designs(Rows sample, FitContext pilot) {
        Fusion fusion = Fusion.named(pilot.settings().fusion());
        return families.stream()
                .map(family -> new FamilyPrior(
                        family.declaration().name(), family.pilot(sample, pilot), fusion, pilot.totalRows()))
                .toList();
    }

    private static int guideAmong(List<FamilyPrior> designs) {
        return IntStream.range(0, designs.size())
                .filter(family -> designs.get(family).prior().knowsDistance())
                .findFirst()
                .orElse(Blend.NO_GUIDE);
    }

    private void noteBlend(List<FamilyPrior> designs, double[] weights, Notes notes) {
        if (families.size() == 1) {
            return;
        }
        List<String> trained = designs.stream().map(FamilyPrior::family).toList();
        notes.chose(
                "blend",
                families.stream()
                        .map(family -> family.declaration().name())
                        .map(name -> trained.contains(name)
                                ? String.format(Locale.ROOT, "%s %.2f", name, weights[trained.indexOf(name)])
                                : name + " skipped")
                        .collect(Collectors.joining(", ")));
    }

    private static Distributed<TrainedShard> fitShards(
            TrainingTable table, Sharding sharding, Engine engine, long seed) {
        int shards = sharding.tree().leaves();
        // With fewer than two shards a core, shards are sliced so that the tasks fill whole rounds of the cores.
        int cores = engine.parallelism();
        int slices = shards >= 2 * cores || shards % cores == 0
                ? 1
                : shards == 1 ? cores : (2 * cores + shards - 1) / shards;
        Engine.Shared<Sharding> plan = engine.share(sharding);
        Engine.Shared<Slice.SliceFitter> task = engine.share(new Slice.SliceFitter(
                sharding.designs(),
                sharding.coordinates().dimensions(),
                slices,
                (double) TRIAL_ROWS / table.rowCount(),
                seed));
        Distributed<Slice> fitted = table.blocks()
                .regroup(
                        shards * slices,
                        block -> plan.get().scatter(block, slices),
                        (group, pieces) -> task.get().fit(group, pieces));
        return slices == 1
                ? fitted.map(slice -> TrainedShard.assemble(task.get().designs(), List.of(slice)))
                : fitted.regroup(
                        shards,
                        slice -> List.of(new Addressed<>(slice.shard(), slice)),
                        (shard, parts) -> TrainedShard.assemble(task.get().designs(), parts));
    }

    /** Each coordinate's share of each family's relevance, weighted as the families are blended. */
    private static double[] relevance(List<FamilyPrior> designs, double[] blend) {
        double[] shares = new double[designs.get(0).prior().relevance().length];
        for (int family = 0; family < blend.length; family++) {
            double[] relevance = designs.get(family).prior().relevance();
            double total = Arrays.stream(relevance).sum();
            for (int at = 0; total > 0 && at < shares.length; at++) {
                shares[at] += blend[family] * relevance[at] / total;
            }
        }
        return shares;
    }
}
