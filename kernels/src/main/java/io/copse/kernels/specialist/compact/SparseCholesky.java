package io.copse.kernels.specialist.compact;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The factor of a sparse positive definite matrix. Points are grouped by their level in a breadth-first search (Cuthill
 * and McKee, 1969), which makes the matrix block tridiagonal, so that all the work is on dense blocks.
 */
final class SparseCholesky {
    /** Smaller levels are joined, as a call of BLAS has a fixed cost. */
    private static final int LEAST_BLOCK = 48;

    private final Pairs pairs;
    private final int[][] blocks;
    private final int[] blockOf;
    private final int[] placeOf;
    private final Cholesky[] pivots;

    /** For each block, its entries with the one before, whitened by that one's pivot. */
    private final Matrix[] couplings;

    /**
     * @param first the point to search from; one at the edge keeps the levels small
     */
    SparseCholesky(Pairs pairs, double[] entries, int first) {
        this.pairs = pairs;
        blocks = levels(pairs, first);
        blockOf = new int[pairs.pointCount()];
        placeOf = new int[pairs.pointCount()];
        for (int block = 0; block < blocks.length; block++) {
            for (int place = 0; place < blocks[block].length; place++) {
                blockOf[blocks[block][place]] = block;
                placeOf[blocks[block][place]] = place;
            }
        }
        pivots = new Cholesky[blocks.length];
        couplings = new Matrix[blocks.length];
        for (int block = 0; block < blocks.length; block++) {
            Matrix pivot = dense(entries, block, block);
            if (block > 0) {
                couplings[block] = pivots[block - 1].whitenRows(dense(entries, block, block - 1));
                pivot.addProduct(-1, couplings[block], false, couplings[block], true);
            }
            pivots[block] = Cholesky.of(Triangle.of(pivot));
        }
    }

    double logDeterminant() {
        return Arrays.stream(pivots).mapToDouble(Cholesky::logDeterminant).sum();
    }

    double jitter() {
        return Arrays.stream(pivots).mapToDouble(Cholesky::jitter).max().orElseThrow();
    }

    /** Each row times the inverse. */
    Matrix solveRows(Matrix rows) {
        int height = rows.rows();
        Matrix[] parts = new Matrix[blocks.length];
        for (int block = 0; block < blocks.length; block++) {
            parts[block] = Matrix.zeros(height, blocks[block].length);
            for (int point : blocks[block]) {
                System.arraycopy(rows.values(), point * height, parts[block].values(), placeOf[point] * height, height);
            }
            if (block > 0) {
                parts[block].addProduct(-1, parts[block - 1], false, couplings[block], true);
            }
            pivots[block].whitenRows(parts[block]);
        }
        Matrix solved = Matrix.zeros(height, rows.columns());
        for (int block = blocks.length - 1; block >= 0; block--) {
            if (block + 1 < blocks.length) {
                parts[block].addProduct(-1, parts[block + 1], false, couplings[block + 1], false);
            }
            pivots[block].backSubstituteRows(parts[block]);
            for (int point : blocks[block]) {
                System.arraycopy(
                        parts[block].values(), placeOf[point] * height, solved.values(), point * height, height);
            }
        }
        return solved;
    }

    /** The inverse's exact entries at the pairs, by the recurrence of Takahashi, Fagan and Chen (1973). */
    double[] inverseAtPairs() {
        double[] inverse = new double[pairs.partners().length];
        int last = blocks.length - 1;
        Matrix later = pivots[last].inverse().toSymmetric();
        store(later, last, last, inverse);
        for (int block = last - 1; block >= 0; block--) {
            Matrix regression = pivots[block].backSubstituteRows(couplings[block + 1].copy());
            Matrix across = later.times(regression).scale(-1);
            later = pivots[block].inverse().toSymmetric();
            later.addProduct(-1, regression, true, across, false);
            store(later, block, block, inverse);
            store(across, block + 1, block, inverse);
            store(across.transposed(), block, block + 1, inverse);
        }
        return inverse;
    }

    private Matrix dense(double[] entries, int rowBlock, int columnBlock) {
        Matrix dense = Matrix.zeros(blocks[rowBlock].length, blocks[columnBlock].length);
        forEachPair(rowBlock, columnBlock, (pair, row, column) -> dense.set(row, column, entries[pair]));
        return dense;
    }

    private void store(Matrix dense, int rowBlock, int columnBlock, double[] entries) {
        forEachPair(rowBlock, columnBlock, (pair, row, column) -> entries[pair] = dense.get(row, column));
    }

    private void forEachPair(int rowBlock, int columnBlock, PairAction action) {
        for (int point : blocks[columnBlock]) {
            for (int pair = pairs.starts()[point]; pair < pairs.starts()[point + 1]; pair++) {
                int partner = pairs.partners()[pair];
                if (blockOf[partner] == rowBlock) {
                    action.accept(pair, placeOf[partner], placeOf[point]);
                }
            }
        }
    }

    private static int[][] levels(Pairs pairs, int first) {
        int count = pairs.pointCount();
        int[] queue = new int[count];
        boolean[] seen = new boolean[count];
        List<int[]> blocks = new ArrayList<>();
        int queued = 0;
        int unseen = first;
        for (int done = 0, blockStart = 0; done < count; ) {
            if (done == queued) {
                while (seen[unseen]) {
                    unseen = (unseen + 1) % count;
                }
                seen[unseen] = true;
                queue[queued++] = unseen;
            }
            for (int levelEnd = queued; done < levelEnd; done++) {
                for (int pair = pairs.starts()[queue[done]]; pair < pairs.starts()[queue[done] + 1]; pair++) {
                    int partner = pairs.partners()[pair];
                    if (!seen[partner]) {
                        seen[partner] = true;
                        queue[queued++] = partner;
                    }
                }
            }
            if (done - blockStart >= LEAST_BLOCK || done == count) {
                blocks.add(Arrays.copyOfRange(queue, blockStart, done));
                blockStart = done;
            }
        }
        return blocks.toArray(int[][]::new);
    }

    private interface PairAction {
        void accept(int pair, int row, int column);
    }
}
