package io.copse.kernels.specialist.shared.variational;

import io.copse.kernels.data.Rows;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Cuts a block of rows so that a matrix with a row for each stays in the cache. */
public final class RowChunks {
    private static final int CHUNK_ROWS = 256;

    private RowChunks() {}

    public static void forEach(Rows block, Consumer<Rows> action) {
        for (int first = 0; first < block.count(); first += CHUNK_ROWS) {
            action.accept(block.select(IntStream.range(first, Math.min(block.count(), first + CHUNK_ROWS))
                    .toArray()));
        }
    }
}
