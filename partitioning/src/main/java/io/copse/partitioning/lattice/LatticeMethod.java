package io.copse.partitioning.lattice;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.expert.Notes;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Settings;
import io.copse.kernels.lattice.GridKernel;
import io.copse.kernels.lattice.GridLearner;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** {@code --expert lattice}. The driver learns one kernel on patches of the grid, and each task solves a tile. */
public final class LatticeMethod implements Method {
    private static final String VARIANCE = "variance";
    private static final List<String> KERNELS = List.of("matern12", "matern32", "matern52");
    private static final int DEFAULT_SIDE = 512;

    /** A larger tile's saved form would outgrow a shard. */
    private static final int LONGEST_SIDE = 1024;

    private static final double TRIAL_ROWS = 2000;

    /** The search for a length starts at this share of its axis. */
    private static final double FIRST_LENGTH = 0.1;

    @Override
    public Set<String> optionNames() {
        return Set.of(VARIANCE);
    }

    @Override
    public Head read(BinaryReader in) {
        return LatticeHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, Pilot pilot) {
        Settings settings = pilot.settings();
        boolean exact =
                settings.choiceOption(VARIANCE, List.of("local", "exact")).equals("exact");
        int[] orders = orders(settings.kernel().strip());
        Grid grid = Grid.recognise(table);
        double[] lengths = Arrays.stream(grid.lines())
                .mapToDouble(lines -> lines.length > 1 ? FIRST_LENGTH * (lines[lines.length - 1] - lines[0]) : 1)
                .toArray();
        GridKernel kernel = GridLearner.learn(Patches.of(table, grid), orders, lengths, pilot.threads());
        int asked = (int) Math.ceil(Math.sqrt(settings.maxExpertRows()));
        LatticeHead head =
                new LatticeHead(grid, kernel, asked > 0 ? Math.min(asked, LONGEST_SIDE) : DEFAULT_SIDE, exact);

        int features = table.features().size();
        double share = TRIAL_ROWS / table.rowCount();
        Distributed<Tile> tiles = table.blocks()
                .<Block, Tile>regroup(
                        head.shardCount(),
                        head::scatter,
                        (tile, pieces) -> Tile.solve(head, tile, Block.merge(pieces, features), share))
                .keep();
        List<Tile.Report> reports = tiles.collect("Solving tiles", Tile::report);
        table.requireSameRows(reports.stream().mapToLong(Tile.Report::rows).sum());
        describe(head, reports, features, pilot.notes());

        double[] importances = new double[features];
        importances[grid.features()[0]] = lengths[0] / kernel.firstLength();
        importances[grid.features()[1]] = lengths[1] / kernel.secondLength();
        return new Fit(
                head,
                tiles.map(Tile::saved),
                head.shardCount(),
                reports.stream().mapToLong(Tile.Report::rows).max().orElseThrow(),
                HeldOut.concat(reports.stream().map(Tile.Report::heldOut).toList()),
                importances);
    }

    private static int[] orders(String kernel) {
        if (!kernel.isEmpty() && !KERNELS.contains(kernel)) {
            throw new InvalidInputException("Expert 'lattice' cannot use the kernel '" + kernel + "'. Choose one of "
                    + String.join(", ", KERNELS) + ", or leave it out.");
        }
        return kernel.isEmpty() ? new int[] {1, 2, 3} : new int[] {1 + KERNELS.indexOf(kernel)};
    }

    private static void describe(LatticeHead head, List<Tile.Report> reports, int features, Notes notes) {
        GridKernel kernel = head.kernel();
        notes.chose("grid", head.grid().lines()[0].length + " by " + head.grid().lines()[1].length);
        notes.chose(
                "kernel",
                String.format(
                        Locale.ROOT,
                        "%s with lengths %.3g and %.3g",
                        KERNELS.get(kernel.order() - 1),
                        kernel.firstLength(),
                        kernel.secondLength()));
        if (features > 2) {
            notes.warn("Expert 'lattice' uses only the two coordinates; the other features have no effect.");
        }
        if (!reports.stream().allMatch(Tile.Report::converged)) {
            notes.warn("Conjugate gradients stopped short of their tolerance, so the filled values are approximate."
                    + " A rougher kernel, such as matern12, converges sooner.");
        }
    }
}
