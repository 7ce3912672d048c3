package io.copse.partitioning.specialist.golf;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.GridLines;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.golf.FilledGrid;
import io.copse.kernels.specialist.golf.GappyGrid;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** {@code --expert golf}. Trials on hidden cells choose the kernels, and then every chain of every tile is a task. */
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

    private static final ExpertOption<String> MEAN = ExpertOption.choice(
            "mean",
            List.of("auto", "level", "trend"),
            "a level for each site, or slopes too; auto is trend if there is a time");

    private static final int DEFAULT_CELLS = 1 << 18;

    /** A smaller tile could not learn its parameters, and a larger one's saved form would outgrow a shard. */
    private static final int FEWEST_CELLS = 64;

    private static final int MOST_CELLS = 1 << 21;

    /** Among many cells a few disagree by chance, so the check is on this percentile of them. */
    private static final double CHECKED_PERCENTILE = 99;

    private static final double MOST_DISAGREEMENT = 1.1;

    /** One chain's result, on its way to its tile's other chains. */
    private record GolfRun(
            int tile,
            int chain,
            int order,
            int rows,
            double weight,
            int[] gaps,
            GolfCovariates covariates,
            GolfDraws draws)
            implements Serializable {}

    /**
     * One tile's part of the summary.
     *
     * @param onGaps with {@code onNoise}, the chains' R-hat
     * @param changes the field's mean squared change over a quarter of each axis
     */
    private record GolfReport(
            int rows,
            int factors,
            int sweeps,
            double onGaps,
            double onNoise,
            double[] changes,
            GolfCovariates covariates)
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
                        FACTORS,
                        MEAN)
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
        int[] covariates = IntStream.range(0, table.features().size())
                .filter(feature -> table.features().get(feature).type() == Feature.Type.NUMBER
                        && Arrays.stream(grid.features()).noneMatch(axis -> axis == feature))
                .toArray();
        Unused.warnOfFeatures(
                NAME,
                table,
                context.notes(),
                IntStream.concat(Arrays.stream(grid.features()), Arrays.stream(covariates))
                        .toArray());
        int asked = settings.maxExpertRows();
        GolfHead head =
                GolfHead.of(grid, asked > 0 ? Math.max(FEWEST_CELLS, Math.min(MOST_CELLS, asked)) : DEFAULT_CELLS);
        // As in the paper. Across a map, a slope draws a wide gap away from its rims.
        boolean sloped = MEAN.in(settings).equals("auto")
                ? Feature.withRole(Feature.Role.TIME, table.features()).length > 0
                : MEAN.in(settings).equals("trend");
        GolfPlan plan = new GolfPlan(1, FACTORS.in(settings), SWEEPS.in(settings), REFLECTIONS.in(settings), sloped);
        int chains = CHAINS.in(settings);
        GolfTrials trials = GolfTrials.run(
                table, head, covariates, plan, Grid.maternOrders(NAME, settings), chains, settings.seed());
        Distributed<GolfResult> tiles = sample(
                        table,
                        head,
                        covariates,
                        IntStream.range(0, chains)
                                .mapToObj(chain -> plan.withOrder(trials.orders()[chain % trials.orders().length]))
                                .toList(),
                        settings.seed())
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
        context.notes()
                .chose(
                        "kernel",
                        Arrays.stream(trials.orders())
                                .mapToObj(order -> Matern.ofOrder(order).toString())
                                .collect(Collectors.joining(" and ")));
        describe(reports, chains, context.notes());
        double[] importances = new double[table.features().size()];
        for (GolfReport report : reports) {
            for (int axis = 0; axis < grid.features().length; axis++) {
                importances[grid.features()[axis]] += report.rows() * report.changes()[axis];
            }
            // As for an axis, the mean squared change between two rows.
            for (int term = 0; term < covariates.length; term++) {
                importances[covariates[term]] += report.covariates().deviations()[term] > 0
                        ? 2.0 * report.rows() * Math.pow(report.covariates().slopes()[term], 2)
                        : 0;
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
            TrainingTable table, GolfHead head, int[] covariates, List<GolfPlan> plans, long seed) {
        int chains = plans.size();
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
                            GolfPlan plan = plans.get(task % chains);
                            GolfTile tile = GolfTile.of(head, covariates, task / chains, Block.merge(pieces, features));
                            GolfDraws draws = pieces.isEmpty()
                                    ? GolfDraws.none()
                                    : GolfChain.run(tile.data(), tile.columns(), plan, Hashes.combine(seed, task));
                            return new GolfRun(
                                    task / chains,
                                    task % chains,
                                    plan.order(),
                                    tile.owned(),
                                    tile.weight(),
                                    tile.data().gaps(),
                                    tile.covariates(),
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
                    GolfHead.save(tile, Optional.empty(), any.covariates()),
                    new GolfReport(0, 0, 0, 1, 1, new double[lines.length], any.covariates()));
        }
        List<GolfRun> ordered =
                runs.stream().sorted(Comparator.comparingInt(GolfRun::chain)).toList();
        GolfDraws draws = GolfDraws.pool(ordered.stream().map(GolfRun::draws).toList());
        // Chains of different kernels are not meant to agree.
        List<GolfDraws> byKernel = ordered.stream()
                .collect(Collectors.groupingBy(GolfRun::order, Collectors.mapping(GolfRun::draws, Collectors.toList())))
                .values()
                .stream()
                .map(GolfDraws::pool)
                .toList();
        int[] checked = any.gaps().length > 0 ? any.gaps() : Indices.range(GappyGrid.stride(lines, lines.length));
        double onGaps = byKernel.stream()
                .mapToDouble(alike -> new Percentile()
                        .evaluate(
                                Arrays.stream(checked)
                                        .mapToDouble(alike::disagreement)
                                        .toArray(),
                                CHECKED_PERCENTILE))
                .max()
                .orElseThrow();
        GolfCovariates covariates = any.covariates().fitted(draws);
        return new GolfResult(
                GolfHead.save(tile, Optional.of(FilledGrid.of(lines, draws, any.weight())), covariates),
                new GolfReport(
                        any.rows(),
                        draws.factors(),
                        draws.sweeps(),
                        onGaps,
                        byKernel.stream()
                                .mapToDouble(GolfDraws::disagreementOnNoise)
                                .max()
                                .orElseThrow(),
                        Vectors.of(
                                lines.length,
                                axis -> draws.variograms()[axis].change(
                                        (lines[axis][lines[axis].length - 1] - lines[axis][0]) / 4)),
                        covariates));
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
