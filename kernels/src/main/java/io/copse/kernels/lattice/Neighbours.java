package io.copse.kernels.lattice;

import java.util.stream.IntStream;

/** Finds observed cells on all sides of a place, even across a wide gap, by walking along some nearby lines. */
final class Neighbours {
    private static final int[] LINE_OFFSETS = {0, -1, 1, -2, 2, -5, 5, -15, 15};

    /** Lines this near give as many cells on each side, and the others one. */
    private static final int NEAR = 2;

    private final IntStream.Builder found = IntStream.builder();
    private final double[] weights;
    private final int leftOut;

    private Neighbours(double[] weights, int leftOut) {
        this.weights = weights;
        this.leftOut = leftOut;
    }

    static int[] around(int row, int column, int width, double[] weights, int leftOut) {
        int height = weights.length / width;
        Neighbours search = new Neighbours(weights, leftOut);
        for (int offset : LINE_OFFSETS) {
            int wanted = Math.abs(offset) <= NEAR ? NEAR : 1;
            if (row + offset >= 0 && row + offset < height) {
                search.bothWays((row + offset) * width + column, 1, column, width - 1 - column, wanted);
            }
            if (column + offset >= 0 && column + offset < width) {
                search.bothWays(row * width + column + offset, width, row, height - 1 - row, wanted);
            }
        }
        return search.found.build().sorted().distinct().toArray();
    }

    private void bothWays(int start, int stride, int before, int after, int wanted) {
        take(start);
        walk(start, -stride, before, wanted);
        walk(start, stride, after, wanted);
    }

    private void walk(int start, int stride, int steps, int wanted) {
        for (int step = 1, taken = 0; step <= steps && taken < wanted; step++) {
            taken += take(start + step * stride) ? 1 : 0;
        }
    }

    private boolean take(int cell) {
        boolean usable = weights[cell] > 0 && cell != leftOut;
        if (usable) {
            found.add(cell);
        }
        return usable;
    }
}
