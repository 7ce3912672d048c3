package io.copse.kernels.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * The fallback. Columns are held in arrays of their own, since the JIT vectorises only loops without offsets. They are
 * worked on in panels that stay in the cache, and added four at a time.
 *
 * @param excuse why it is used, unless that was asked for
 */
record JavaBlas(Optional<String> excuse) implements Backend {
    private static final int PANEL = 16;

    JavaBlas() {
        this(Optional.empty());
    }

    @Override
    public String name() {
        return "Java";
    }

    @Override
    public boolean factor(Triangle symmetric, double jitter) {
        int size = symmetric.size();
        double[][] rows = columnsOf(symmetric.toSymmetric());
        Factors above = (i, k) -> -rows[k][i];
        for (int i = 0; i < size; i++) {
            int panel = i - i % PANEL;
            if (i == panel) {
                add(rows, i, Math.min(size, i + PANEL), rows, 0, i, above, i, k -> size);
            }
            add(rows, i, i + 1, rows, panel, i, above, panel, k -> size);
            double pivot = rows[i][i] + jitter;
            if (!(pivot > 0)) {
                return false;
            }
            rows[i][i] = pivot;
            scale(rows[i], 1 / Math.sqrt(pivot));
        }
        for (int j = 0; j < size; j++) {
            for (int i = 0; i <= j; i++) {
                symmetric.values()[Triangle.start(j) + i] = rows[i][j];
            }
        }
        return true;
    }

    @Override
    public Triangle invert(Triangle upper) {
        return Triangle.of(matrixOf(inverseColumns(upper)));
    }

    @Override
    public Triangle invertFactored(Triangle upper) {
        double[][] root = inverseColumns(upper);
        double[][] inverse = new double[root.length][root.length];
        for (int j = 0; j < root.length; j += PANEL) {
            int end = Math.min(root.length, j + PANEL);
            add(inverse, j, end, root, j, root.length, (column, k) -> root[k][column], 0, k -> end);
        }
        return Triangle.of(matrixOf(inverse));
    }

    @Override
    public void solveRight(Triangle upper, boolean transposed, Matrix rows) {
        int last = upper.size() - 1;
        IntUnaryOperator columnAt = step -> transposed ? last - step : step;
        double[][] columns = new double[upper.size()][];
        Arrays.setAll(columns, step -> rows.column(columnAt.applyAsInt(step)));
        substitute(
                columns,
                transposed ? (j, k) -> -upper.get(last - j, last - k) : (j, k) -> -upper.get(k, j),
                k -> rows.rows());
        for (int step = 0; step <= last; step++) {
            System.arraycopy(columns[step], 0, rows.values(), columnAt.applyAsInt(step) * rows.rows(), rows.rows());
        }
    }

    @Override
    public void addProduct(
            double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix sum) {
        double[][] columns = columnsOf(transposeLeft ? left.transposed() : left);
        double[][] sums = columnsOf(sum);
        for (int j = 0; j < sums.length; j += PANEL) {
            add(
                    sums,
                    j,
                    Math.min(sums.length, j + PANEL),
                    columns,
                    0,
                    columns.length,
                    (column, k) -> factor * (transposeRight ? right.get(column, k) : right.get(k, column)),
                    0,
                    k -> sum.rows());
        }
        for (int j = 0; j < sums.length; j++) {
            System.arraycopy(sums[j], 0, sum.values(), j * sum.rows(), sum.rows());
        }
    }

    private static double[][] inverseColumns(Triangle upper) {
        double[][] columns = columnsOf(Matrix.identity(upper.size()));
        substitute(columns, (j, k) -> -upper.get(k, j), k -> k + 1);
        return columns;
    }

    /** Each column gains its multiples of the finished ones, and is divided by minus its own factor. */
    private static void substitute(double[][] columns, Factors factors, IntUnaryOperator end) {
        for (int j = 0; j < columns.length; j++) {
            int panel = j - j % PANEL;
            if (j == panel) {
                add(columns, j, Math.min(columns.length, j + PANEL), columns, 0, j, factors, 0, end);
            }
            add(columns, j, j + 1, columns, panel, j, factors, 0, end);
            scale(columns[j], -1 / factors.of(j, j));
        }
    }

    /** Adds multiples of a range of terms to a range of sums. A term matters from {@code start} to its {@code end}, which never falls. */
    private static void add(
            double[][] sums,
            int firstSum,
            int sumsEnd,
            double[][] terms,
            int firstTerm,
            int termsEnd,
            Factors factors,
            int start,
            IntUnaryOperator end) {
        int k = firstTerm;
        for (; k + 4 <= termsEnd; k += 4) {
            for (int j = firstSum; j < sumsEnd; j++) {
                addFour(
                        sums[j],
                        terms,
                        k,
                        factors.of(j, k),
                        factors.of(j, k + 1),
                        factors.of(j, k + 2),
                        factors.of(j, k + 3),
                        start,
                        end.applyAsInt(k + 3));
            }
        }
        for (; k < termsEnd; k++) {
            for (int j = firstSum; j < sumsEnd; j++) {
                addMultiple(sums[j], factors.of(j, k), terms[k], start, end.applyAsInt(k));
            }
        }
    }

    private static void addFour(
            double[] sum, double[][] terms, int k, double a, double b, double c, double d, int from, int to) {
        double[] first = terms[k];
        double[] second = terms[k + 1];
        double[] third = terms[k + 2];
        double[] fourth = terms[k + 3];
        for (int i = from; i < to; i++) {
            sum[i] += (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
        }
    }

    private static void addMultiple(double[] sum, double factor, double[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            sum[i] += factor * values[i];
        }
    }

    private static void scale(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }

    private static double[][] columnsOf(Matrix matrix) {
        double[][] columns = new double[matrix.columns()][];
        Arrays.setAll(columns, matrix::column);
        return columns;
    }

    private static Matrix matrixOf(double[][] square) {
        Matrix matrix = Matrix.zeros(square.length, square.length);
        for (int j = 0; j < square.length; j++) {
            System.arraycopy(square[j], 0, matrix.values(), j * square.length, square.length);
        }
        return matrix;
    }

    private interface Factors {
        double of(int sum, int term);
    }
}
