package io.copse.kernels.lattice;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.function.Function;

/**
 * An approximate inverse covariance of the observed cells, in which each depends only on a few adjacent cells before it
 * (Vecchia, 1988). Unlike the inverse for the complete grid, it stays accurate beside gaps.
 */
final class Preconditioner {
    /** How many lines away, along each axis, a cell may look. */
    private static final int REACH = 2;

    /** For each observed cell: the cells that it depends on and then itself, and the weights that whiten it. */
    private final int[][] stencils;

    private final double[][] whiteners;

    /** @param covariance of the given cells, noise included, on any scale */
    Preconditioner(double[] weights, int width, Function<int[], Triangle> covariance) {
        stencils = new int
                [(int) Arrays.stream(weights).filter(weight -> weight > 0).count()][];
        whiteners = new double[stencils.length][];
        for (int cell = 0, at = 0; cell < weights.length; cell++) {
            if (weights[cell] > 0) {
                stencils[at] = stencil(cell, weights, width);
                double[] last = new double[stencils[at].length];
                last[last.length - 1] = 1;
                whiteners[at] = Cholesky.of(covariance.apply(stencils[at])).backSubstitute(last);
                at++;
            }
        }
    }

    double[] apply(double[] values) {
        double[] result = new double[values.length];
        for (int at = 0; at < stencils.length; at++) {
            int[] cells = stencils[at];
            double[] whitener = whiteners[at];
            double innovation = 0;
            for (int i = 0; i < cells.length; i++) {
                innovation += whitener[i] * values[cells[i]];
            }
            for (int i = 0; i < cells.length; i++) {
                result[cells[i]] += whitener[i] * innovation;
            }
        }
        return result;
    }

    private static int[] stencil(int cell, double[] weights, int width) {
        int[] cells = new int[(REACH + 1) * (2 * REACH + 1)];
        int count = 0;
        int column = cell % width;
        for (int row = Math.max(0, cell / width - REACH); row <= cell / width; row++) {
            int last = Math.min(cell, row * width + Math.min(width - 1, column + REACH));
            for (int other = row * width + Math.max(0, column - REACH); other <= last; other++) {
                if (weights[other] > 0) {
                    cells[count++] = other;
                }
            }
        }
        return Arrays.copyOf(cells, count);
    }
}
