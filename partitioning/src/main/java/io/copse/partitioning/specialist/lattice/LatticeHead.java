package io.copse.partitioning.specialist.lattice;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.lattice.GridKernel;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.specialist.shared.Grid;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Cuts the grid into tiles, each solved with a margin of its neighbours' lines.
 *
 * @param side the lines that a tile owns each way
 */
record LatticeHead(Grid grid, GridKernel kernel, int side, boolean exactVariance) implements Head {
    /** A tile's margin is its side divided by this. */
    private static final int SIDE_PER_MARGIN = 8;

    static LatticeHead read(BinaryReader in) {
        LatticeHead head = new LatticeHead(Grid.read(in, 2), GridKernel.read(in), in.readInt(), in.readBoolean());
        in.require(head.side > 0, "tiles without lines");
        return head;
    }

    @Override
    public void write(BinaryWriter out) {
        grid.write(out);
        kernel.write(out);
        out.writeInt(side);
        out.writeBoolean(exactVariance);
    }

    @Override
    public int shardCount() {
        return Math.multiplyExact(tilesAlong(0), tilesAlong(1));
    }

    @Override
    public int[] route(Points queries) {
        return IntStream.range(0, queries.count())
                .map(query -> grid.line(queries, query, 0) / side * tilesAlong(1) + grid.line(queries, query, 1) / side)
                .toArray();
    }

    /** Sends each row to every tile that owns it or has it in its margin. */
    List<Addressed<Block>> scatter(Block block) {
        Points points = block.rows().points();
        Map<Integer, IntStream.Builder> members = new TreeMap<>();
        for (int row = 0; row < block.count(); row++) {
            int[] columns = tilesHolding(grid.line(points, row, 1), 1);
            for (int band : tilesHolding(grid.line(points, row, 0), 0)) {
                for (int column : columns) {
                    members.computeIfAbsent(band * tilesAlong(1) + column, tile -> IntStream.builder())
                            .add(row);
                }
            }
        }
        return members.entrySet().stream()
                .map(tile -> new Addressed<>(
                        tile.getKey(), block.select(tile.getValue().build().toArray())))
                .toList();
    }

    /** The lines of a tile, margins included, for each axis. */
    double[][] linesOf(int tile) {
        int[] position = {tile / tilesAlong(1), tile % tilesAlong(1)};
        double[][] lines = new double[2][];
        for (int axis = 0; axis < 2; axis++) {
            double[] all = grid.lines()[axis];
            int from = Math.max(0, position[axis] * side - margin());
            lines[axis] = Arrays.copyOfRange(all, from, Math.min(all.length, (position[axis] + 1) * side + margin()));
        }
        return lines;
    }

    @Override
    public Shard open(byte[] shard) {
        return Tile.read(new BinaryReader(shard), this);
    }

    /** An open tile adds its field and labels, and for each term the correlations among each axis's lines. */
    @Override
    public long bytesWhenOpen(long savedBytes) {
        long pairs = Arrays.stream(linesOf(0))
                .mapToLong(lines -> (long) lines.length * lines.length)
                .sum();
        return 2 * savedBytes + pairs * Double.BYTES * kernel.terms().size() * shardCount();
    }

    private int[] tilesHolding(int line, int axis) {
        int last = Math.min(tilesAlong(axis) - 1, (line + margin()) / side);
        return IntStream.rangeClosed(Math.max(0, line - margin()) / side, last).toArray();
    }

    private int tilesAlong(int axis) {
        return 1 + (grid.lines()[axis].length - 1) / side;
    }

    private int margin() {
        return 1 + side / SIDE_PER_MARGIN;
    }
}
