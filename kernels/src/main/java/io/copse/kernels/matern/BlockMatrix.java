package io.copse.kernels.matern;

import io.copse.kernels.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A symmetric matrix of dense blocks, most of them zero. Only blocks on or above the diagonal are stored. */
final class BlockMatrix {
    private final int[] sizes;
    private final List<Map<Integer, Matrix>> rows = new ArrayList<>();

    BlockMatrix(int[] sizes) {
        this.sizes = sizes;
        for (int row = 0; row < sizes.length; row++) {
            rows.add(new HashMap<>());
        }
    }

    int[] sizes() {
        return sizes;
    }

    boolean holds(int row, int column) {
        return rows.get(Math.min(row, column)).containsKey(Math.max(row, column));
    }

    /** The stored block that links two blocks, made if need be. Its rows belong to the lower-numbered one. */
    Matrix stored(int one, int other) {
        int row = Math.min(one, other);
        return rows.get(row).computeIfAbsent(Math.max(one, other), column -> Matrix.zeros(sizes[row], sizes[column]));
    }

    /** Adds a symmetric matrix whose rows and columns are those of the given blocks, one after another. */
    void add(int[] blocks, Matrix dense) {
        int[] starts = starts(blocks);
        for (int i = 0; i < blocks.length; i++) {
            for (int j = 0; j < blocks.length; j++) {
                if (blocks[i] <= blocks[j]) {
                    stored(blocks[i], blocks[j])
                            .addBlock(0, 0, dense.block(starts[i], starts[j], sizes[blocks[i]], sizes[blocks[j]]));
                }
            }
        }
    }

    /** A dense copy of the given blocks' rows and columns. */
    Matrix gather(int[] blocks) {
        int[] starts = starts(blocks);
        Matrix dense = Matrix.zeros(starts[blocks.length], starts[blocks.length]);
        for (int i = 0; i < blocks.length; i++) {
            for (int j = i; j < blocks.length; j++) {
                Matrix block = stored(blocks[i], blocks[j]);
                dense.addBlock(starts[i], starts[j], blocks[i] <= blocks[j] ? block : block.transposed());
            }
        }
        return dense.mirrorUpper();
    }

    /** Where each of the blocks begins when they are laid one after another, and then their total size. */
    int[] starts(int[] blocks) {
        int[] starts = new int[blocks.length + 1];
        Arrays.setAll(starts, i -> i == 0 ? 0 : starts[i - 1] + sizes[blocks[i - 1]]);
        return starts;
    }
}
