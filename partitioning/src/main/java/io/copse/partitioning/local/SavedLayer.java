package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.kdtree.Cells;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One family's experts in one shard, as they are stored.
 *
 * @param rowsOfCell for each cell, which of the shard's rows its experts condition on
 * @param experts what each expert wrote, cell by cell and member by member
 */
record SavedLayer(Cells cells, List<Supplier<int[]>> rowsOfCell, List<Supplier<BinaryReader>> experts) {
    static SavedLayer read(BinaryReader in, int shardRows, int members) {
        Cells cells = Cells.read(in);
        List<Supplier<int[]>> rowsOfCell = Stream.generate(() -> in.readIndicesLater(shardRows))
                .limit(cells.count())
                .toList();
        int experts = in.readCount(Integer.BYTES);
        in.require(experts == (long) cells.count() * members, "cells without experts");
        return new SavedLayer(
                cells,
                rowsOfCell,
                Stream.generate(in::readSection).limit(experts).toList());
    }

    static void write(BinaryWriter out, Cells cells, List<int[]> rowsOfCell, List<byte[]> experts) {
        cells.write(out);
        rowsOfCell.forEach(out::writeInts);
        out.writeInt(experts.size());
        experts.forEach(out::writeBytes);
    }
}
