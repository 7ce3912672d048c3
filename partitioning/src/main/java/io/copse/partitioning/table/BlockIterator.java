package io.copse.partitioning.table;

import java.util.Iterator;
import java.util.function.BiConsumer;

/** Packs rows into blocks for training, and ends after a block that was refused. */
public final class BlockIterator<T> implements Iterator<RawBlock> {
    private final Columns columns;
    private final Iterator<T> rows;
    private final BiConsumer<T, BlockBuilder> adder;
    private boolean refused;

    public BlockIterator(Columns columns, Iterator<T> rows, BiConsumer<T, BlockBuilder> adder) {
        this.columns = columns;
        this.rows = rows;
        this.adder = adder;
    }

    @Override
    public boolean hasNext() {
        return !refused && rows.hasNext();
    }

    @Override
    public RawBlock next() {
        BlockBuilder builder = new BlockBuilder(columns);
        while (builder.hasRoom() && rows.hasNext()) {
            adder.accept(rows.next(), builder);
        }
        RawBlock block = builder.build();
        refused = !block.problem().isEmpty();
        return block;
    }
}
