package io.copse.partitioning.specialist.lattice;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.specialist.shared.Grid;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rows that the kernel is learned on: small squares of the grid, taken at every spacing from one line upwards. */
final class Patches {
    private static final int OVERVIEW_ROWS = 300;
    private static final int COUNT = 48;
    private static final int ROWS_EACH = 100;

    /** A patch's lines are 1, 3, 9 and so on apart. */
    private static final int COARSER = 3;

    /** Every {@code stride}th line from the first ones, {@code side} of them each way. */
    private record Patch(int firstRow, int firstColumn, int stride, int side) implements Serializable {
        boolean holds(int row, int column) {
            return onLine(row - firstRow) && onLine(column - firstColumn);
        }

        private boolean onLine(int offset) {
            return offset >= 0 && offset < side * stride && offset % stride == 0;
        }
    }

    private Patches() {}

    /** Rows from all over the grid. Here and in the patches, points are the two coordinates. */
    static Rows overview(TrainingTable table, Grid grid) {
        return placed(table.sample().first(OVERVIEW_ROWS), grid);
    }

    /** None if the overview has every row. */
    static List<Rows> of(TrainingTable table, Grid grid) {
        if (table.rowCount() <= OVERVIEW_ROWS) {
            return List.of();
        }
        Patch[] patches = plan(table, grid);
        List<Block[]> pieces = table.blocks().collect("Reading patches", block -> cut(block, grid, patches));
        return IntStream.range(0, patches.length)
                .mapToObj(patch -> Block.merge(
                        pieces.stream().map(piece -> piece[patch]).toList(),
                        table.features().size()))
                .map(block -> placed(block.first(2 * ROWS_EACH), grid))
                .toList();
    }

    /** Each patch holds a row of the sample, as near its middle as the grid's edges allow. */
    private static Patch[] plan(TrainingTable table, Grid grid) {
        int side = (int) Math.ceil(Math.sqrt((double) ROWS_EACH * grid.cells() / table.rowCount()));
        int longest = Math.max(grid.lines()[0].length, grid.lines()[1].length);
        Points centres = table.sample().rows().points();
        Patch[] patches = new Patch[Math.min(COUNT, centres.count())];
        for (int index = 0, stride = 1; index < patches.length; index++) {
            int[] first = new int[2];
            for (int axis = 0; axis < 2; axis++) {
                int line = grid.line(centres, index, axis);
                int roomAfter = (grid.lines()[axis].length - 1 - line) / stride;
                first[axis] = line - stride * Math.min(line / stride, Math.max(side / 2, side - 1 - roomAfter));
            }
            patches[index] = new Patch(first[0], first[1], stride, side);
            stride = stride * COARSER * side <= longest ? stride * COARSER : 1;
        }
        return Arrays.stream(patches).distinct().toArray(Patch[]::new);
    }

    private static Block[] cut(Block block, Grid grid, Patch[] patches) {
        int[] rows = new int[block.count()];
        int[] columns = new int[block.count()];
        Arrays.setAll(rows, row -> grid.line(block.rows().points(), row, 0));
        Arrays.setAll(columns, row -> grid.line(block.rows().points(), row, 1));
        return Arrays.stream(patches)
                .map(patch -> block.select(IntStream.range(0, rows.length)
                        .filter(row -> patch.holds(rows[row], columns[row]))
                        .toArray()))
                .toArray(Block[]::new);
    }

    private static Rows placed(Block block, Grid grid) {
        return block.rows().at(grid.place(block.rows().points()));
    }
}
