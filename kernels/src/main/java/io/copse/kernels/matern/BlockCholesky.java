package io.copse.kernels.matern;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The Cholesky factorisation of a block-sparse matrix, in minimum-degree order so that few blocks fill in, and the
 * selected inverse of Takahashi, Fagan and Chin (1973).
 */
final class BlockCholesky {
    /**
     * The elimination of one block.
     *
     * @param later the blocks still linked to it at that time
     * @param links for each of those, the block of the factor with its rows and the pivot's columns
     */
    private record Elimination(int block, Cholesky pivot, int[] later, Matrix[] links) {}

    private final int[] sizes;
    private final List<Elimination> steps = new ArrayList<>();

    /** The matrix is used up. */
    BlockCholesky(BlockMatrix matrix) {
        sizes = matrix.sizes();
        Set<Integer> remaining = new TreeSet<>();
        for (int block = 0; block < sizes.length; block++) {
            remaining.add(block);
        }
        while (!remaining.isEmpty()) {
            int next = remaining.stream()
                    .min(Comparator.comparingInt(block -> linked(matrix, block, remaining).length))
                    .orElseThrow();
            remaining.remove(next);
            steps.add(eliminate(matrix, next, linked(matrix, next, remaining)));
        }
    }

    double logDeterminant() {
        return steps.stream().mapToDouble(step -> step.pivot.logDeterminant()).sum();
    }

    double jitter() {
        return steps.stream().mapToDouble(step -> step.pivot.jitter()).max().orElse(0);
    }

    /** Solves for a vector that is given, and returned, block by block. */
    double[][] solve(double[][] vector) {
        double[][] solved = Arrays.stream(vector).map(double[]::clone).toArray(double[][]::new);
        for (Elimination step : steps) {
            solved[step.block] = step.pivot.whiten(solved[step.block]);
            for (int i = 0; i < step.later.length; i++) {
                Matrix.ofColumn(solved[step.later[i]])
                        .addProduct(-1, step.links[i], false, Matrix.ofColumn(solved[step.block]), false);
            }
        }
        for (int index = steps.size() - 1; index >= 0; index--) {
            Elimination step = steps.get(index);
            for (int i = 0; i < step.later.length; i++) {
                Matrix.ofColumn(solved[step.block])
                        .addProduct(-1, step.links[i], true, Matrix.ofColumn(solved[step.later[i]]), false);
            }
            solved[step.block] = step.pivot.backSubstitute(solved[step.block]);
        }
        return solved;
    }

    /** The blocks of the inverse wherever the matrix or its factor has one. */
    BlockMatrix selectedInverse() {
        BlockMatrix inverse = new BlockMatrix(sizes);
        for (int index = steps.size() - 1; index >= 0; index--) {
            Elimination step = steps.get(index);
            Matrix[] gains = Arrays.stream(step.links)
                    .map(link -> step.pivot.backSubstituteRows(link.copy()))
                    .toArray(Matrix[]::new);
            Matrix diagonal = inverse.stored(step.block, step.block);
            diagonal.addBlock(0, 0, step.pivot.inverse().toSymmetric());
            for (int i = 0; i < gains.length; i++) {
                int row = step.later[i];
                Matrix cross = Matrix.zeros(sizes[row], sizes[step.block]);
                for (int j = 0; j < gains.length; j++) {
                    cross.addProduct(-1, inverse.stored(row, step.later[j]), row > step.later[j], gains[j], false);
                }
                inverse.stored(row, step.block).addBlock(0, 0, row < step.block ? cross : cross.transposed());
                diagonal.addProduct(-1, gains[i], true, cross, false);
            }
        }
        return inverse;
    }

    private static int[] linked(BlockMatrix matrix, int block, Set<Integer> remaining) {
        return remaining.stream()
                .mapToInt(other -> other)
                .filter(other -> other != block && matrix.holds(block, other))
                .toArray();
    }

    private static Elimination eliminate(BlockMatrix matrix, int block, int[] later) {
        Cholesky pivot = Cholesky.of(Triangle.of(matrix.stored(block, block)));
        Matrix[] links = new Matrix[later.length];
        for (int j = 0; j < later.length; j++) {
            Matrix link = matrix.stored(later[j], block);
            links[j] = pivot.whitenRows(later[j] < block ? link : link.transposed());
            for (int i = 0; i <= j; i++) {
                matrix.stored(later[i], later[j]).addProduct(-1, links[i], false, links[j], true);
            }
        }
        return new Elimination(block, pivot, later, links);
    }
}
