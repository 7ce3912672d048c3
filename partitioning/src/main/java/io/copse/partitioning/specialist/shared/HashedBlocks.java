package io.copse.partitioning.specialist.shared;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * All rows, kept on the executors in blocks that depend on their hashes alone. A sum over these blocks is the same to
 * the last bit however the input was partitioned.
 */
public final class HashedBlocks {
    /** A block of fewer rows is not worth a task. */
    private static final int LEAST_ROWS = 8192;

    /** The driver receives a matrix from each block, so there are no more than this unless their size demands it. */
    private static final int MOST_BLOCKS = 128;

    /** About 64 MB. */
    private static final int MOST_VALUES = 8_000_000;

    /** The rows that the search fits, and those that it holds out. */
    record Parted(Rows fitted, Rows heldOut) implements Serializable {
        /** Holds out the given share of lowest hashes. */
        static Parted of(Block block, Coordinates coordinates, double share) {
            int[] sides = Arrays.stream(block.hashes())
                    .mapToInt(hash -> Hashes.uniform(hash) < share ? 1 : 0)
                    .toArray();
            int[][] rowsOfSide = Indices.group(sides, 2);
            Rows rows = coordinates.ofTrainingRows(block);
            return new Parted(rows.select(rowsOfSide[0]), rows.select(rowsOfSide[1]));
        }

        Rows all() {
            return Rows.concat(List.of(fitted, heldOut));
        }
    }

    private final Distributed<Parted> blocks;

    HashedBlocks(TrainingTable table, Coordinates coordinates, double heldOutShare, Engine engine) {
        long rows = table.rowCount();
        long forMemory = rows * (coordinates.dimensions() + 2) / MOST_VALUES + 1;
        int count = Math.toIntExact(Math.max(forMemory, Math.min(MOST_BLOCKS, rows / LEAST_ROWS + 1)));
        int features = table.features().size();
        Engine.Shared<Coordinates> shared = engine.share(coordinates);
        blocks = table.blocks()
                .<Block, Parted>regroup(
                        count,
                        block -> block.dealByHash(count),
                        (group, pieces) -> Parted.of(Block.merge(pieces, features), shared.get(), heldOutShare))
                .keep();
    }

    public RowSource fittedRows() {
        return source("Summing the likelihood and its gradient", Parted::fitted);
    }

    public RowSource allRows() {
        return source("Conditioning on all rows", Parted::all);
    }

    private RowSource source(String description, Distributed.Task<Parted, Rows> choice) {
        return new RowSource() {
            @Override
            public <R extends Serializable> List<R> map(Pass<R> pass) {
                return blocks.collect(description, task(choice, pass));
            }
        };
    }

    /** Static, so that the task captures nothing that must stay on the driver. */
    private static <R> Distributed.Task<Parted, R> task(Distributed.Task<Parted, Rows> choice, RowSource.Pass<R> pass) {
        return block -> pass.apply(choice.apply(block));
    }
}
