package io.copse.kernels.specialist.lattice;

import java.util.stream.IntStream;

/** Finds observed cells on all sides of a place, even across a wide gap, by walking along some nearby lines. */
final class Neighbours {
    private static final int[] LINE_OFFSETS = {0, -1, 1, -2, 2, -5, 5, -15, 15};

    /** Lines this near give as many cells on each side, and the others one. */
    private static final int NEAR = 2;

    private final IntStream.Builder found = IntStream.builder();
    private final double[] weights;

    private Neighbours(double[] weights) {
        this.weights = weights;
    }

    /** Ascending. None is within {@code hole} lines of the place both ways. */
    static int[] around(int row, int column, int width, double[] weights, int hole) {
        int height = weights.length / width;
        Neighbours search = new Neighbours(weights);
        for (int offset : LINE_OFFSETS) {
            int wanted = Math.abs(offset) <= NEAR ? NEAR : 1;
            int first = Math.abs(offset) <= hole ? hole + 1 : 0;
            if (row + offset >= 0 && row + offset < height) {
                search.bothWays((row + offset) * width + column, 1, first, column, width - 1 - column, wanted);
            }
            if (column + offset >= 0 && column + offset < width) {
                search.bothWays(row * width + column + offset, width, first, row, height - 1 - row, wanted);
            }
        }
        return search.found.build().sorted().distinct().toArray();
    }

    private void bothWays(int start, int stride, int first, int before, int after, int wanted) {
        if (first == 0) {
            take(start);
        }
        walk(start, -stride, Math.max(1, first), before, wanted);
        walk(start, stride, Math.max(1, first), after, wanted);
    }

    private void walk(int start, int stride, int first, int last, int wanted) {
        for (int step = first, taken = 0; step <= last && taken < wanted; step++) {
            taken += take(start + step * stride) ? 1 : 0;
        }
    }

    private boolean take(int cell) {
        if (weights[cell] > 0) {
            found.add(cell);
        }
        return weights[cell] > 0;
    }
}
