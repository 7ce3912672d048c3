package io.copse.partitioning.condense;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.SparseRows;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.RawBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a text or the numbers of a wide table from raw blocks.
 *
 * @param order the dense columns by name
 * @param nameHashes of every feature, so that no hash depends on the order of the columns
 * @param classes their names in order; none for a number
 */
record SparseReader(int[] order, long[] nameHashes, List<String> classes, long seed) implements Serializable {
    /** The text in a dense column, or the numbers if the column is negative. */
    SparseBlock read(RawBlock block, int column, boolean foldsByText) {
        String[] texts = column < 0 ? new String[0] : texts(block, column);
        Rows rows = (classes.isEmpty() ? block : block.numbering(classes)).rows();
        long[] inputs = block.inputHashes(seed, order);
        long[] hashes = new long[inputs.length];
        for (int row = 0; row < hashes.length; row++) {
            long all =
                    Hashes.combine(inputs[row], block.numbers().count() == 0 ? 0 : numbersHash(block.numbers(), row));
            hashes[row] = Hashes.combineNumber(Hashes.combineNumber(all, rows.labels()[row]), rows.weights()[row]);
            inputs[row] = foldsByText
                    ? Block.inFoldOf(Hashes.of(texts[row]), all)
                    : block.hasGroup(row) ? Block.inFoldOf(inputs[row], all) : all;
        }
        return new SparseBlock(
                texts, column < 0 ? block.numbers() : SparseRows.NONE, rows.labels(), rows.weights(), hashes, inputs);
    }

    /** A missing text is an empty one. */
    private static String[] texts(RawBlock block, int column) {
        return Arrays.stream(block.rows().points().column(column))
                .mapToObj(code ->
                        Double.isNaN(code) ? "" : block.levels().get(column).get((int) code))
                .toArray(String[]::new);
    }

    private long numbersHash(SparseRows numbers, int row) {
        return IntStream.range(numbers.starts()[row], numbers.starts()[row + 1])
                .mapToLong(at -> Hashes.combineNumber(nameHashes[numbers.keys()[at]], numbers.values()[at]))
                .sum();
    }
}
