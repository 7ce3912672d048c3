package io.copse.partitioning.specialist.golf;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.GridLines;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.golf.FilledGrid;
import io.copse.kernels.specialist.golf.GolfChain;
import io.copse.kernels.specialist.golf.GolfDraws;
import io.copse.kernels.specialist.golf.GolfPlan;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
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
import io.copse.partitioning.specialist.shared.Grid;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** {@code --expert golf}. Trials on hidden cells choose the kernel, and then every chain of every tile is a task. */
public final class GolfMethod implements Method {
    private static final String NAME = "golf";
    private static final ExpertOption<Integer> CHAINS = ExpertOption.whole("chains", 2, 1, 64, "for each tile");
    private static final ExpertOption<Integer> SWEEPS = ExpertOption.whole("sweeps", 0, 20, 1_000_000, "of each chain");
    private static final ExpertOption<Integer> REFLECTIONS =
            ExpertOption.whole("reflections", 0, 1, 1000, "in a sweep; wide gaps need more");
    private static final ExpertOption<Double> FACTORS = ExpertOption.number(
            "factors",
            0.8,
            share -> share > 0 && share <= 1,
            "a number above 0 and at most 1",
            "as a share of the sites");

    private static final int DEFAULT_CELLS = 1 << 18;

    /** A smaller tile could not learn its parameters, and a larger one's saved form would outgrow a shard. */
    private static final int FEWEST_CELLS = 64;

    private static final int MOST_CELLS = 1 << 21;

    /** Among many cells a few disagree by chance, so the check is on this percentile of them. */
    private static final double CHECKED_PERCENTILE = 99;

    private static final double MOST_DISAGREEMENT = 1.1;

    /** One chain's result, on its way to its tile's other chains. */
    private record GolfRun(int tile, int chain, int rows, double weight, int[] gaps, GolfDraws draws)
            implements Serializable {}

    /**
     * One tile's part of the summary.
     *
     * @param onGaps with {@code onNoise}, the chains' R-hat
     * @param changes the field's mean squared change over a quarter of each axis
     */
    private record GolfReport(int rows, int factors, int sweeps, double onGaps, double onNoise, double[] changes)
            implements Serializable {}

    private record GolfResult(byte[] saved, GolfReport report) implements Serializable {}

    @Override
    public Declaration declaration() {
        return Declaration.of(
                        NAME,
                        "gaps in a raster or a space-time cube, by Monte Carlo",
                        CHAINS,
                        SWEEPS,
                        REFLECTIONS,
                        FACTORS)
                .needing(Feature.Role.SPACE)
                .taking(Feature.Role.TIME);
    }

    @Override
    public void check(Settings settings) {
        Grid.maternOrders(NAME, settings);
    }

    @Override
    public Head read(BinaryReader in) {
        return GolfHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        Grid grid = gridOf(table);
        Unused.warnOfFeatures(NAME, table, context.notes(), grid.features());
        int asked = settings.maxExpertRows();
        GolfHead head =
                GolfHead.of(grid, asked > 0 ? Math.max(FEWEST_CELLS, Math.min(MOST_CELLS, asked)) : DEFAULT_CELLS);
        GolfPlan plan = new GolfPlan(1, FACTORS.in(settings), SWEEPS.in(settings), REFLECTIONS.in(settings));
        GolfTrials trials = GolfTrials.run(table, head, plan, Grid.maternOrders(NAME, settings), settings.seed());
        int chains = CHAINS.in(settings);
        Distributed<GolfResult> tiles = sample(table, head, plan.withOrder(trials.order()), chains, settings.seed())
                .keep();
        List<GolfReport> reports = tiles.collect("Running the chains", GolfResult::report);
        table.requireSameRows(reports.stream().mapToLong(GolfReport::rows).sum());
        context.notes()
                .chose(
                        "grid",
                        grid.describe(" by ") + ", filtered along '"
                                + table.features()
                                        .get(grid.features()[grid.features().length - 1])
                                        .name() + "'");
        context.notes().chose("kernel", Matern.ofOrder(trials.order()).toString());
        describe(reports, chains, context.notes());
        double[] importances = new double[table.features().size()];
        for (GolfReport report : reports) {
            for (int axis = 0; axis < grid.features().length; axis++) {
                importances[grid.features()[axis]] += report.rows() * report.changes()[axis];
            }
        }
        return new Fit(
                head,
                tiles.map(GolfResult::saved),
                head.shardCount(),
                reports.stream().mapToLong(GolfReport::rows).max().orElseThrow(),
                Validation.toScore(trials.leftOut()),
                importances);
    }

    /** The last axis is the time, or else the one with more lines, since the filters' cost is only linear in it. */
    private static Grid gridOf(TrainingTable table) {
        int[] space = Feature.withRole(Feature.Role.SPACE, table.features());
        int[] time = Feature.withRole(Feature.Role.TIME, table.features());
        if (space.length > 2 || space.length + time.length < 2) {
            throw new InvalidInputException(
                    "Expert '" + NAME + "' needs two coordinates, or a time and one or two, and got " + space.length
                            + ". Name them with spaceCols (--space) and timeCol (--time).");
        }
        int[] features =
                IntStream.concat(Arrays.stream(space), Arrays.stream(time)).toArray();
        double[][] lines = Arrays.stream(Grid.recognise(NAME, table, features).lines())
                .map(GridLines::completed)
                .toArray(double[][]::new);
        return time.length == 0 && lines[0].length > lines[1].length
                ? new Grid(new int[] {features[1], features[0]}, new double[][] {lines[1], lines[0]})
                : new Grid(features, lines);
    }

    private static Distributed<GolfResult> sample(
            TrainingTable table, GolfHead head, GolfPlan plan, int chains, long seed) {
        int features = table.features().size();
        return table.blocks()
                .<Block, GolfRun>regroup(
                        Math.multiplyExact(head.shardCount(), chains),
                        block -> head.scatter(block).stream()
                                .flatMap(tile -> IntStream.range(0, chains)
                                        .mapToObj(
                                                chain -> new Addressed<>(tile.group() * chains + chain, tile.piece())))
                                .toList(),
                        (task, pieces) -> {
                            GolfTile tile = GolfTile.of(head, task / chains, Block.merge(pieces, features));
                            GolfDraws draws = pieces.isEmpty()
                                    ? GolfDraws.none()
                                    : GolfChain.run(tile.data(), plan, Hashes.combine(seed, task));
                            return new GolfRun(
                                    task / chains,
                                    task % chains,
                                    tile.owned(),
                                    tile.weight(),
                                    tile.data().gaps(),
                                    draws);
                        })
                .<GolfRun, GolfResult>regroup(
                        head.shardCount(),
                        run -> List.of(new Addressed<>(run.tile(), run)),
                        (tile, runs) -> pool(head, tile, runs));
    }

    private static GolfResult pool(GolfHead head, int tile, List<GolfRun> runs) {
        GolfRun any = runs.get(0);
        double[][] lines = head.linesOf(tile);
        if (any.draws().sweeps() == 0) {
            return new GolfResult(
                    GolfHead.save(tile, Optional.empty()), new GolfReport(0, 0, 0, 1, 1, new double[lines.length]));
        }
        GolfDraws draws = GolfDraws.pool(runs.stream()
                .sorted(Comparator.comparingInt(GolfRun::chain))
                .map(GolfRun::draws)
                .toList());
        IntStream checked = any.gaps().length > 0
                ? Arrays.stream(any.gaps())
                : IntStream.range(0, draws.halves()[0].means().length);
        double onGaps = new Percentile()
                .evaluate(checked.mapToDouble(draws::disagreement).toArray(), CHECKED_PERCENTILE);
        return new GolfResult(
                GolfHead.save(tile, Optional.of(FilledGrid.of(lines, draws, any.weight()))),
                new GolfReport(
                        any.rows(),
                        draws.factors(),
                        draws.sweeps(),
                        onGaps,
                        draws.disagreementOnNoise(),
                        Vectors.of(
                                lines.length,
                                axis -> draws.variograms()[axis].change(
                                        (lines[axis][lines[axis].length - 1] - lines[axis][0]) / 4))));
    }

    private static void describe(List<GolfReport> reports, int chains, Notes notes) {
        GolfReport largest =
                reports.stream().max(Comparator.comparingInt(GolfReport::rows)).orElseThrow();
        double onGaps = reports.stream().mapToDouble(GolfReport::onGaps).max().orElseThrow();
        double onNoise = reports.stream().mapToDouble(GolfReport::onNoise).max().orElseThrow();
        notes.chose("factors", String.valueOf(largest.factors()));
        notes.chose(
                "chains",
                String.format(
                        Locale.ROOT,
                        "%d of %,d sweeps, with R-hat at most %.3f in %.0f%% of the gaps' cells and %.3f for the noise",
                        chains,
                        largest.sweeps(),
                        onGaps,
                        CHECKED_PERCENTILE,
                        onNoise));
        // A large grid fixes the noise so tightly that its chains can disagree by far too little to matter.
        if (!(onGaps <= MOST_DISAGREEMENT)) {
            notes.warn(
                    "The chains have not converged, so another seed would give other answers. Raise the expert options sweeps and reflections.");
        }
    }
}
