package io.copse.partitioning.methods.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.kdtree.Cells;
import java.util.Arrays;

/**
 * One family's experts in one shard, as they are stored.
 *
 * @param rowsOfCell for each cell, which of the shard's rows its experts condition on
 * @param experts what each expert wrote, cell by cell and member by member
 */
record SavedLayer(Cells cells, int[][] rowsOfCell, byte[][] experts) {
    static SavedLayer read(BinaryReader in, int shardRows, int members) {
        Cells cells = Cells.read(in);
        int[][] rowsOfCell = new int[cells.count()][];
        Arrays.setAll(rowsOfCell, cell -> in.readIndices(shardRows));
        byte[][] experts = new byte[in.readCount(Integer.BYTES)][];
        in.require(experts.length == (long) cells.count() * members, "cells without experts");
        Arrays.setAll(experts, expert -> in.readBytes());
        return new SavedLayer(cells, rowsOfCell, experts);
    }

    void write(BinaryWriter out) {
        cells.write(out);
        Arrays.stream(rowsOfCell).forEach(out::writeInts);
        out.writeInt(experts.length);
        Arrays.stream(experts).forEach(out::writeBytes);
    }
}
