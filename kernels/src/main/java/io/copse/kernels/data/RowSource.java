package io.copse.kernels.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Training rows in blocks, wherever those lie. */
public interface RowSource {
    /** The most rows in a block that is held in memory. */
    int BLOCK_ROWS = 2048;

    /** At least one row, in blocks that do not depend on the number of threads. */
    static RowSource inMemory(Rows rows, int threads) {
        int count = (rows.count() + BLOCK_ROWS - 1) / BLOCK_ROWS;
        int[] blockOf = IntStream.range(0, rows.count()).map(row -> row % count).toArray();
        List<Rows> blocks =
                Arrays.stream(Indices.group(blockOf, count)).map(rows::select).toList();
        return new RowSource() {
            @Override
            public <R extends Serializable> List<R> map(Pass<R> pass) {
                return Parallel.map(threads, count, block -> pass.apply(blocks.get(block)));
            }
        };
    }

    /** One result for each block, always in the same order, so that sums over blocks round the same way. */
    <R extends Serializable> List<R> map(Pass<R> pass);

    /** Work on one block, which may be empty. */
    interface Pass<R> extends Function<Rows, R>, Serializable {}
}
