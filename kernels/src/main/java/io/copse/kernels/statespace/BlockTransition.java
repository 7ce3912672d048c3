package io.copse.kernels.statespace;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The transition of a larger state, at a cost quadratic in its size. Seasons and covariate effects, which make up most
 * of such a state, have blocks of size 1, and all of those are applied together as one diagonal.
 */
final class BlockTransition extends Transition {
    /** A's entry for each state in a block of size 1, and 1 for the others. */
    private final double[] diagonal;

    private final int[] denseBlocks;
    private final double[][] stepNoise;
    private final double[][] spareRows;

    BlockTransition(StateSpaceModel model) {
        super(model);
        diagonal = Vectors.filled(layout.width(), 1);
        denseBlocks = IntStream.range(0, layout.blockCount())
                .filter(block -> layout.size(block) > 1)
                .toArray();
        stepNoise = layout.newMatrices();
        spareRows =
                new double[Arrays.stream(denseBlocks).map(layout::size).max().orElse(0)][layout.width()];
    }

    @Override
    void refresh() {
        for (int block = 0; block < matrices.length; block++) {
            int size = layout.size(block);
            double[] matrix = matrices[block];
            if (size == 1) {
                Arrays.fill(diagonal, layout.start(block), layout.start(block + 1), matrix[0]);
            }
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    double kept = 0;
                    for (int k = 0; k < size; k++) {
                        kept += matrix[i * size + k] * matrix[j * size + k];
                    }
                    stepNoise[block][i * size + j] = i != j ? -kept : 1 - kept + (size > 1 ? ROUNDING_GUARD : 0);
                }
            }
        }
    }

    @Override
    public void apply(double[] vector) {
        scale(vector, 1);
        mix(vector, false);
    }

    @Override
    public void applyTransposed(double[] vector) {
        scale(vector, 1);
        mix(vector, true);
    }

    @Override
    void applyToRows(double[][] matrix) {
        for (int i = 0; i < matrix.length; i++) {
            double[] row = matrix[i];
            double factor = diagonal[i];
            if (factor != 1) {
                for (int j = 0; j < row.length; j++) {
                    row[j] *= factor;
                }
            }
        }
        mixRows(matrix, false);
    }

    @Override
    void propagate(double[][] covariance) {
        sandwich(covariance, false);
        for (int block = 0; block < matrices.length; block++) {
            int size = layout.size(block);
            for (int at = layout.start(block); at < layout.start(block + 1); at += size) {
                for (int i = 0; i < size; i++) {
                    for (int j = 0; j < size; j++) {
                        covariance[at + i][at + j] += stepNoise[block][i * size + j];
                    }
                }
            }
        }
    }

    @Override
    void propagateBack(double[][] curvature) {
        sandwich(curvature, true);
    }

    /** {@code A M A'} or {@code A' M A} for a symmetric M, whose mixed columns can mostly be copied from its rows. */
    private void sandwich(double[][] matrix, boolean transposed) {
        for (int i = 0; i < matrix.length; i++) {
            scale(matrix[i], diagonal[i]);
        }
        mixRows(matrix, transposed);
        for (int block : denseBlocks) {
            for (int i = layout.start(block); i < layout.start(block + 1); i++) {
                mix(matrix[i], transposed);
            }
        }
        for (int block : denseBlocks) {
            for (int i = layout.start(block); i < layout.start(block + 1); i++) {
                double[] row = matrix[i];
                for (int j = 0; j < row.length; j++) {
                    matrix[j][i] = row[j];
                }
            }
        }
    }

    private void scale(double[] vector, double factor) {
        double[] factors = diagonal;
        for (int j = 0; j < vector.length; j++) {
            vector[j] *= factor * factors[j];
        }
    }

    private void mix(double[] vector, boolean transposed) {
        for (int block : denseBlocks) {
            layout.apply(block, matrices[block], 0, transposed, vector, spareRows[0]);
        }
    }

    private void mixRows(double[][] matrix, boolean transposed) {
        for (int block : denseBlocks) {
            layout.applyToRows(block, matrices[block], 0, transposed, matrix, spareRows);
        }
    }
}
