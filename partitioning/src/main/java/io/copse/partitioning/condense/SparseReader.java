package io.copse.partitioning.condense;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.text.NGrams;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.RawBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a text or the numbers of a wide table from raw blocks.
 *
 * @param order the dense columns by name
 * @param nameHashes of every feature, so that no hash depends on the order of the columns
 * @param classes their names in order; none for a number
 */
record SparseReader(int[] order, long[] nameHashes, List<String> classes, long seed) implements Serializable {
    /** The terms of the text in a dense column, or the numbers if the column is negative. */
    SparseBlock read(RawBlock block, int column) {
        Rows rows = (classes.isEmpty() ? block : block.numbering(classes)).rows();
        long[] hashes = block.inputHashes(seed, order);
        for (int row = 0; row < hashes.length; row++) {
            long inputs =
                    Hashes.combine(hashes[row], block.numbers().count() == 0 ? 0 : numbersHash(block.numbers(), row));
            hashes[row] = Block.inFoldOf(
                    block.hasGroup(row) ? hashes[row] : inputs,
                    Hashes.combineNumber(Hashes.combineNumber(inputs, rows.labels()[row]), rows.weights()[row]));
        }
        return new SparseBlock(
                column < 0 ? block.numbers() : terms(block, column), rows.labels(), rows.weights(), hashes);
    }

    /** Each distinct text is read once. */
    private static SparseRows terms(RawBlock block, int column) {
        List<@Nullable String> texts = new ArrayList<>(block.levels().get(column));
        texts.add(null);
        return NGrams.of(texts)
                .select(Arrays.stream(block.rows().points().column(column))
                        .mapToInt(code -> Double.isNaN(code) ? texts.size() - 1 : (int) code)
                        .toArray());
    }

    private long numbersHash(SparseRows numbers, int row) {
        return IntStream.range(numbers.starts()[row], numbers.starts()[row + 1])
                .mapToLong(at -> Hashes.combineNumber(nameHashes[numbers.keys()[at]], numbers.values()[at]))
                .sum();
    }
}
