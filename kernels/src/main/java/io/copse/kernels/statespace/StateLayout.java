package io.copse.kernels.statespace;

import java.util.Arrays;
import java.util.List;

/** How the transition matrix falls into blocks along its diagonal. */
public final class StateLayout {
    /** Smaller states are padded to this size, so that one unrolled routine serves sizes 1, 2 and 3. */
    static final int UNROLLED = 3;

    /** Independent copies of one process, each of {@code size} states, which share one transition matrix. */
    public record DiagonalBlock(int size, int copies) {}

    private final DiagonalBlock[] blocks;
    private final int[] starts;

    public StateLayout(List<DiagonalBlock> blocks) {
        this.blocks = blocks.toArray(DiagonalBlock[]::new);
        starts = new int[blocks.size() + 1];
        for (int block = 0; block < blocks.size(); block++) {
            starts[block + 1] = starts[block] + this.blocks[block].size * this.blocks[block].copies;
        }
    }

    public int blockCount() {
        return blocks.length;
    }

    /** The states in one copy of a block. */
    public int size(int block) {
        return blocks[block].size;
    }

    /** A block's first state; {@code start(blockCount())} is the number of states. */
    public int start(int block) {
        return starts[block];
    }

    public int states() {
        return starts[blocks.length];
    }

    /** The length of state vectors, padding included. */
    public int width() {
        return Math.max(UNROLLED, states());
    }

    /** Room for one matrix per block. */
    double[][] newMatrices() {
        double[][] matrices = new double[blocks.length][];
        for (int block = 0; block < blocks.length; block++) {
            matrices[block] = new double[size(block) * size(block)];
        }
        return matrices;
    }

    /** As {@link #apply}, to every column of a matrix. The spare rows are as long as its rows, and as many as a block's. */
    void applyToRows(int block, double[] matrix, int offset, boolean transposed, double[][] rows, double[][] spare) {
        int size = size(block);
        for (int at = starts[block]; at < starts[block + 1]; at += size) {
            for (int i = 0; i < size; i++) {
                System.arraycopy(rows[at + i], 0, spare[i], 0, spare[i].length);
            }
            for (int i = 0; i < size; i++) {
                Arrays.fill(rows[at + i], 0);
                for (int j = 0; j < size; j++) {
                    Squares.addScaled(
                            rows[at + i], matrix[offset + (transposed ? j * size + i : i * size + j)], spare[j]);
                }
            }
        }
    }

    /** Multiplies a block's part of a vector, in place, by the matrix at an offset or by its transpose. */
    void apply(int block, double[] matrix, int offset, boolean transposed, double[] vector, double[] scratch) {
        int size = size(block);
        int down = transposed ? 1 : size;
        int across = transposed ? size : 1;
        for (int at = starts[block]; at < starts[block + 1]; at += size) {
            if (size == 1) {
                vector[at] *= matrix[offset];
            } else if (size == 2) {
                double first = vector[at];
                double second = vector[at + 1];
                vector[at] = matrix[offset] * first + matrix[offset + across] * second;
                vector[at + 1] = matrix[offset + down] * first + matrix[offset + 3] * second;
            } else {
                for (int i = 0; i < size; i++) {
                    scratch[i] = vector[at + i];
                }
                for (int i = 0; i < size; i++) {
                    double sum = 0;
                    for (int j = 0; j < size; j++) {
                        sum += matrix[offset + i * down + j * across] * scratch[j];
                    }
                    vector[at + i] = sum;
                }
            }
        }
    }
}
