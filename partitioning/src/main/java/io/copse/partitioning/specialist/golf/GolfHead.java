package io.copse.partitioning.specialist.golf;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.golf.FilledGrid;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.specialist.shared.Grid;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Cuts the grid into tiles, each sampled with a margin of its neighbours' lines. The filters run along the grid's last axis.
 *
 * @param sides the lines that a tile owns along each axis
 */
record GolfHead(Grid grid, int[] sides) implements Head {
    static final int MOST_AXES = 3;

    /** Along an axis of the sites, whose eigenvectors cost the cube of it. */
    private static final int LONGEST_SIDE = 512;

    /** A tile's margin is its side divided by this. */
    private static final int SIDE_PER_MARGIN = 8;

    /** Cuts the longest side again until a tile owns no more than so many cells. */
    static GolfHead of(Grid grid, int mostCells) {
        int[] lines =
                Arrays.stream(grid.lines()).mapToInt(along -> along.length).toArray();
        int[] parts = new int[lines.length];
        Arrays.setAll(parts, axis -> axis == lines.length - 1 ? 1 : 1 + (lines[axis] - 1) / LONGEST_SIDE);
        while (true) {
            int[] sides = IntStream.range(0, lines.length)
                    .map(axis -> 1 + (lines[axis] - 1) / parts[axis])
                    .toArray();
            if (Arrays.stream(sides).asLongStream().reduce(1, (some, others) -> some * others) <= mostCells) {
                return new GolfHead(grid, sides);
            }
            parts[
                    IntStream.range(0, sides.length)
                            .reduce((one, other) -> sides[other] > sides[one] ? other : one)
                            .orElseThrow()]++;
        }
    }

    static GolfHead read(BinaryReader in) {
        GolfHead head = new GolfHead(Grid.read(in, MOST_AXES), in.readInts());
        in.require(
                head.sides.length == head.grid.lines().length
                        && Arrays.stream(head.sides).allMatch(side -> side > 0),
                "tiles without lines");
        return head;
    }

    @Override
    public void write(BinaryWriter out) {
        grid.write(out);
        out.writeInts(sides);
    }

    @Override
    public int shardCount() {
        return IntStream.range(0, sides.length).map(this::tilesAlong).reduce(1, Math::multiplyExact);
    }

    @Override
    public int[] route(Points queries) {
        int[] tiles = new int[queries.count()];
        for (int axis = sides.length - 1; axis >= 0; axis--) {
            for (int query = 0; query < tiles.length; query++) {
                tiles[query] = tiles[query] * tilesAlong(axis) + grid.line(queries, query, axis) / sides[axis];
            }
        }
        return tiles;
    }

    /** The rows of each tile that owns some or has them in its margin. */
    List<Addressed<Block>> scatter(Block block) {
        Map<Integer, IntStream.Builder> members = new TreeMap<>();
        for (int row = 0; row < block.count(); row++) {
            int[] tiles = {0};
            for (int axis = sides.length - 1; axis >= 0; axis--) {
                int along = tilesAlong(axis);
                int line = grid.line(block.rows().points(), row, axis);
                int first = Math.max(0, line - margin(axis)) / sides[axis];
                int last = Math.min(along - 1, (line + margin(axis)) / sides[axis]);
                tiles = Arrays.stream(tiles)
                        .flatMap(tile -> IntStream.rangeClosed(tile * along + first, tile * along + last))
                        .toArray();
            }
            for (int tile : tiles) {
                members.computeIfAbsent(tile, key -> IntStream.builder()).add(row);
            }
        }
        return members.entrySet().stream()
                .map(tile -> new Addressed<>(
                        tile.getKey(), block.select(tile.getValue().build().toArray())))
                .toList();
    }

    /** The lines of a tile, margins included, for each axis. */
    double[][] linesOf(int tile) {
        double[][] lines = new double[sides.length][];
        for (int axis = 0, rest = tile; axis < sides.length; rest /= tilesAlong(axis++)) {
            double[] all = grid.lines()[axis];
            int first = rest % tilesAlong(axis) * sides[axis];
            lines[axis] = Arrays.copyOfRange(
                    all, Math.max(0, first - margin(axis)), Math.min(all.length, first + sides[axis] + margin(axis)));
        }
        return lines;
    }

    /** A tile without rows has no grid. */
    static byte[] save(int tile, Optional<FilledGrid> filled, GolfCovariates covariates) {
        return BinaryWriter.bytesOf(out -> {
            out.writeInt(tile);
            out.writeBoolean(filled.isPresent());
            filled.ifPresent(cells -> {
                cells.write(out);
                covariates.write(out);
            });
        });
    }

    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        int tile = in.readInt();
        in.require(tile >= 0 && tile < shardCount(), "a tile outside the grid");
        if (!in.readBoolean()) {
            return queries -> List.of(FilledGrid.unknown(queries.count()));
        }
        FilledGrid filled = FilledGrid.read(in, linesOf(tile));
        GolfCovariates covariates = GolfCovariates.read(in);
        return queries -> List.of(covariates.addTo(filled.estimate(grid.place(queries)), queries));
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return savedBytes;
    }

    private int tilesAlong(int axis) {
        return 1 + (grid.lines()[axis].length - 1) / sides[axis];
    }

    private int margin(int axis) {
        return 1 + sides[axis] / SIDE_PER_MARGIN;
    }
}
