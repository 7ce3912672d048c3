package io.copse.partitioning.specialist.lattice;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Spread;
import io.copse.kernels.specialist.lattice.GridKernel;
import io.copse.kernels.specialist.lattice.GridLearner;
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
import io.copse.partitioning.specialist.shared.Grid;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** {@code --expert lattice}. The driver learns one kernel on patches of the grid, and each task solves a tile. */
public final class LatticeMethod implements Method {

    private static final int DEFAULT_SIDE = 512;

    /** A larger tile's saved form would outgrow a shard. */
    private static final int LONGEST_SIDE = 1024;

    private static final double TRIAL_ROWS = 4000;

    private static final ExpertOption<String> VARIANCE = ExpertOption.choice(
            "variance", List.of("local", "exact"), "from nearby cells, or by a solve for each query");

    @Override
    public Declaration declaration() {
        return Declaration.of("lattice", "gaps in a raster", VARIANCE).taking(Feature.Role.SPACE);
    }

    @Override
    public Head read(BinaryReader in) {
        return LatticeHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        return train(table, Grid.recognise("lattice", table, coordinates(table.features())), context);
    }

    private static Fit train(TrainingTable table, Grid grid, FitContext context) {
        Settings settings = context.settings();
        boolean exact = VARIANCE.in(settings).equals("exact");
        int[] orders = Grid.maternOrders("lattice", settings);

        GridKernel kernel = new GridLearner(Patches.overview(table, grid), Patches.of(table, grid), grid.lines())
                .learn(orders, context.threads());
        int asked = (int) Math.ceil(Math.sqrt(settings.maxExpertRows()));
        LatticeHead head =
                new LatticeHead(grid, kernel, asked > 0 ? Math.min(asked, LONGEST_SIDE) : DEFAULT_SIDE, exact);

        int features = table.features().size();
        double share = TRIAL_ROWS / table.rowCount();
        Distributed<Tile.SolvedTile> tiles = table.blocks()
                .<Block, Tile.SolvedTile>regroup(
                        head.shardCount(),
                        head::scatter,
                        (tile, pieces) -> Tile.solve(head, tile, Block.merge(pieces, features), share))
                .keep();
        List<Tile.TileReport> reports = tiles.collect("Solving tiles", Tile.SolvedTile::report);
        table.requireSameRows(reports.stream().mapToLong(Tile.TileReport::rows).sum());
        describe(head, reports, features, context.notes());

        return new Fit(
                head,
                tiles.map(Tile.SolvedTile::saved),
                head.shardCount(),
                reports.stream().mapToLong(Tile.TileReport::rows).max().orElseThrow(),
                Validation.of(reports.stream().map(Tile.TileReport::leftOut).toList())
                        .withHarder(
                                reports.stream().map(Tile.TileReport::inHoles).toList())
                        .withRefit((rows, engine, fold) -> train(rows, grid, fold)),
                importances(table, grid, kernel));
    }

    /** How much of the prior variance changes over one standard deviation of each coordinate. */
    private static double[] importances(TrainingTable table, Grid grid, GridKernel kernel) {
        double[] importances = new double[table.features().size()];
        for (int axis = 0; axis < 2; axis++) {
            double spread = Spread.of(grid.lines()[axis]).deviation();
            for (GridKernel.SeparableTerm term : kernel.terms()) {
                importances[grid.features()[axis]] +=
                        term.variance() * (1 - term.along(axis).correlation(spread));
            }
        }
        return importances;
    }

    private static void describe(LatticeHead head, List<Tile.TileReport> reports, int features, Notes notes) {
        List<GridKernel.SeparableTerm> terms = head.kernel().terms();
        notes.chose("grid", head.grid().lines()[0].length + " by " + head.grid().lines()[1].length);
        for (int index = 0; index < terms.size(); index++) {
            GridKernel.SeparableTerm term = terms.get(index);
            notes.chose(
                    "term " + (index + 1),
                    String.format(
                            Locale.ROOT,
                            "%s with lengths %.3g and %.3g",
                            Matern.ofOrder(term.order()),
                            term.firstLength(),
                            term.secondLength()));
        }
        if (features > 2) {
            notes.warn("Expert 'lattice' uses only the two coordinates; the other features have no effect.");
        }
        if (!reports.stream().allMatch(Tile.TileReport::converged)) {
            notes.warn("Conjugate gradients stopped short of their tolerance, so the filled values are approximate."
                    + " A rougher kernel, such as matern12, converges sooner.");
        }
    }

    private static int[] coordinates(List<Feature> features) {
        boolean named = features.stream().anyMatch(feature -> feature.role() == Feature.Role.SPACE);
        int[] chosen = IntStream.range(0, features.size())
                .filter(feature -> !named || features.get(feature).role() == Feature.Role.SPACE)
                .toArray();
        if (chosen.length != 2) {
            throw new InvalidInputException("Expert 'lattice' needs exactly two coordinates, and got " + chosen.length
                    + ". Name them with spaceCols (--space).");
        }
        return chosen;
    }
}
