package io.copse.kernels.linalg;

import java.util.stream.IntStream;

/** Hands another backend no operand beyond a set size, by the block forms of its routines. That bounds its native buffers. */
record TiledBackend(Backend inner, int largestSide) implements Backend {
    @Override
    public String name() {
        return inner.name();
    }

    @Override
    public boolean factor(Triangle symmetric, double jitter) {
        if (symmetric.size() <= largestSide) {
            return inner.factor(symmetric, jitter);
        }
        int[] cuts = cuts(symmetric.size());
        Triangle upper = Triangle.zeros(symmetric.size());
        for (int j = 0; j + 1 < cuts.length; j++) {
            for (int i = 0; i <= j; i++) {
                Matrix rest = tile(symmetric, cuts, i, j);
                for (int k = 0; k < i; k++) {
                    inner.addProduct(-1, tile(upper, cuts, k, i), true, tile(upper, cuts, k, j), false, rest);
                }
                if (i < j) {
                    Matrix solved = rest.transposed();
                    inner.solveRight(diagonal(upper, cuts, i), false, solved);
                    put(upper, cuts, i, j, solved.transposed());
                } else {
                    Triangle corner = Triangle.of(rest);
                    if (!inner.factor(corner, jitter)) {
                        return false;
                    }
                    put(upper, cuts, j, j, corner.toUpper());
                }
            }
        }
        System.arraycopy(upper.values(), 0, symmetric.values(), 0, upper.values().length);
        return true;
    }

    @Override
    public Triangle invert(Triangle upper) {
        if (upper.size() <= largestSide) {
            return inner.invert(upper);
        }
        int[] cuts = cuts(upper.size());
        Triangle inverse = Triangle.zeros(upper.size());
        for (int j = 0; j + 1 < cuts.length; j++) {
            Triangle corner = diagonal(upper, cuts, j);
            put(inverse, cuts, j, j, inner.invert(corner).toUpper());
            for (int i = 0; i < j; i++) {
                Matrix sum = Matrix.zeros(width(cuts, i), width(cuts, j));
                for (int k = i; k < j; k++) {
                    inner.addProduct(-1, tile(inverse, cuts, i, k), false, tile(upper, cuts, k, j), false, sum);
                }
                inner.solveRight(corner, false, sum);
                put(inverse, cuts, i, j, sum);
            }
        }
        return inverse;
    }

    @Override
    public Triangle invertFactored(Triangle upper) {
        if (upper.size() <= largestSide) {
            return inner.invertFactored(upper);
        }
        int[] cuts = cuts(upper.size());
        // In this order, no tile of the root is read after its place was taken.
        Triangle root = invert(upper);
        for (int j = 0; j + 1 < cuts.length; j++) {
            for (int i = 0; i <= j; i++) {
                Matrix sum = Matrix.zeros(width(cuts, i), width(cuts, j));
                for (int k = j; k + 1 < cuts.length; k++) {
                    inner.addProduct(1, tile(root, cuts, i, k), false, tile(root, cuts, j, k), true, sum);
                }
                put(root, cuts, i, j, sum);
            }
        }
        return root;
    }

    @Override
    public void solveRight(Triangle upper, boolean transposed, Matrix rows) {
        if (upper.size() <= largestSide && isSmall(rows)) {
            inner.solveRight(upper, transposed, rows);
            return;
        }
        int[] cuts = cuts(upper.size());
        int[] bands = cuts(rows.rows());
        int tiles = cuts.length - 1;
        for (int step = 0; step < tiles; step++) {
            int j = transposed ? tiles - 1 - step : step;
            for (int band = 0; band + 1 < bands.length; band++) {
                Matrix rest = tile(rows, bands, cuts, band, j);
                for (int k = transposed ? j + 1 : 0; k < (transposed ? tiles : j); k++) {
                    inner.addProduct(
                            -1,
                            tile(rows, bands, cuts, band, k),
                            false,
                            tile(upper, cuts, Math.min(j, k), Math.max(j, k)),
                            transposed,
                            rest);
                }
                inner.solveRight(diagonal(upper, cuts, j), transposed, rest);
                rows.setBlock(bands[band], cuts[j], rest);
            }
        }
    }

    @Override
    public void addProduct(
            double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix sum) {
        if (isSmall(left) && isSmall(right) && isSmall(sum)) {
            inner.addProduct(factor, left, transposeLeft, right, transposeRight, sum);
            return;
        }
        int[] down = cuts(sum.rows());
        int[] across = cuts(sum.columns());
        int[] within = cuts(left.width(transposeLeft));
        for (int j = 0; j + 1 < across.length; j++) {
            for (int i = 0; i + 1 < down.length; i++) {
                Matrix part = tile(sum, down, across, i, j);
                for (int k = 0; k + 1 < within.length; k++) {
                    inner.addProduct(
                            factor,
                            transposeLeft ? tile(left, within, down, k, i) : tile(left, down, within, i, k),
                            transposeLeft,
                            transposeRight ? tile(right, across, within, j, k) : tile(right, within, across, k, j),
                            transposeRight,
                            part);
                }
                sum.setBlock(down[i], across[j], part);
            }
        }
    }

    private boolean isSmall(Matrix matrix) {
        return matrix.values().length <= largestSide * largestSide;
    }

    /** Into equal tiles of at most half the largest side, so that their copies take little of the heap. */
    private int[] cuts(int size) {
        int tiles = (size - 1) / (largestSide / 2) + 1;
        return IntStream.rangeClosed(0, tiles)
                .map(tile -> (int) ((long) tile * size / tiles))
                .toArray();
    }

    private static int width(int[] cuts, int tile) {
        return cuts[tile + 1] - cuts[tile];
    }

    private static Matrix tile(Matrix matrix, int[] down, int[] across, int i, int j) {
        return matrix.block(down[i], across[j], width(down, i), width(across, j));
    }

    /** With zeros below the diagonal. */
    private static Matrix tile(Triangle upper, int[] cuts, int i, int j) {
        Matrix tile = Matrix.zeros(width(cuts, i), width(cuts, j));
        for (int column = 0; column < tile.columns(); column++) {
            System.arraycopy(
                    upper.values(),
                    Triangle.start(cuts[j] + column) + cuts[i],
                    tile.values(),
                    column * tile.rows(),
                    i == j ? column + 1 : tile.rows());
        }
        return tile;
    }

    private static Triangle diagonal(Triangle upper, int[] cuts, int i) {
        return Triangle.of(tile(upper, cuts, i, i));
    }

    private static void put(Triangle upper, int[] cuts, int i, int j, Matrix tile) {
        for (int column = 0; column < tile.columns(); column++) {
            System.arraycopy(
                    tile.values(),
                    column * tile.rows(),
                    upper.values(),
                    Triangle.start(cuts[j] + column) + cuts[i],
                    i == j ? column + 1 : tile.rows());
        }
    }
}
