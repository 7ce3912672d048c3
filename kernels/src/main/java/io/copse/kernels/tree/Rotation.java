package io.copse.kernels.tree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Directions in which a label changes, whose digits a tree may use beside those of single features. They are the principal Hessian
 * directions of Li, "On Principal Hessian Directions for Data Visualization and Dimension Reduction" (1992), from the residuals of a
 * linear fit, and optionally that fit's slope.
 *
 * @param features those that the directions combine
 * @param directions the coefficients of one direction after another
 */
record Rotation(int[] features, double[] directions) {
    static final Rotation NONE = new Rotation(new int[0], new double[0]);

    private static final int MOST_CURVED = 8;

    /** Added to the features' correlations, so that a direction in which the rows hardly vary does not win by its noise. */
    private static final double RIDGE = 0.002;

    static Rotation learn(Rows rows, int[] features, boolean withSlope) {
        int width = features.length;
        double total = Arrays.stream(rows.weights()).sum();
        double[] roots = Vectors.of(rows.count(), row -> Math.sqrt(rows.weights()[row] / total));
        double[] scales = new double[width];
        Matrix design = Matrix.zeros(rows.count(), width);
        for (int axis = 0; axis < width; axis++) {
            double[] column = centred(rows.points().column(features[axis]), roots);
            double deviation = Math.sqrt(Vectors.dot(column, column));
            scales[axis] = deviation > 1e-9 ? 1 / deviation : 0;
            for (int row = 0; row < column.length; row++) {
                design.set(row, axis, scales[axis] * column[row]);
            }
        }
        Matrix correlations = design.transposeTimes(design);
        IntStream.range(0, width).forEach(axis -> correlations.add(axis, axis, RIDGE));
        Cholesky factor = Cholesky.of(Triangle.of(correlations));
        Matrix white = factor.whitenRows(design);

        double[] labels = centred(rows.labels(), roots);
        double[] slope = white.transposeTimes(Matrix.ofColumn(labels)).values();
        double[] fitted = white.times(slope);
        Matrix hessian = white.transposeTimes(white.copy()
                        .scaleRows(Vectors.of(labels.length, row -> (labels[row] - fitted[row]) / roots[row])))
                .mirrorUpper();
        return new Rotation(
                features,
                Stream.concat(withSlope ? Stream.of(slope) : Stream.empty(), leadingEigenvectors(hessian))
                        .map(factor::backSubstitute)
                        .flatMapToDouble(direction ->
                                IntStream.range(0, width).mapToDouble(axis -> direction[axis] * scales[axis]))
                        .toArray());
    }

    static Rotation read(int[] features, BinaryReader in) {
        Rotation rotation = features.length == 0 ? NONE : new Rotation(features, in.readDoubles());
        in.require(rotation.count() * features.length == rotation.directions.length, "a direction of the wrong length");
        return rotation;
    }

    void write(BinaryWriter out) {
        if (features.length > 0) {
            out.writeDoubles(directions);
        }
    }

    int count() {
        return features.length == 0 ? 0 : directions.length / features.length;
    }

    /** The points with one more coordinate for each direction. Plain loops, since a saved row must get the same digits on any machine. */
    Points extend(Points points) {
        int count = count();
        if (count == 0) {
            return points;
        }
        int width = points.dimensions();
        Points extended = Points.zeros(points.count(), width + count);
        double[] own = new double[features.length];
        for (int point = 0; point < points.count(); point++) {
            System.arraycopy(points.values(), point * width, extended.values(), point * (width + count), width);
            for (int axis = 0; axis < own.length; axis++) {
                own[axis] = points.get(point, features[axis]);
            }
            for (int direction = 0; direction < count; direction++) {
                double sum = 0;
                for (int axis = 0; axis < own.length; axis++) {
                    sum += directions[direction * own.length + axis] * own[axis];
                }
                extended.set(point, width + direction, sum);
            }
        }
        return extended;
    }

    /** Less their weighted mean, and times the roots of the weights. */
    private static double[] centred(double[] values, double[] roots) {
        double mean = 0;
        for (int row = 0; row < values.length; row++) {
            mean += roots[row] * roots[row] * values[row];
        }
        double[] centred = new double[values.length];
        for (int row = 0; row < values.length; row++) {
            centred[row] = roots[row] * (values[row] - mean);
        }
        return centred;
    }

    private static Stream<double[]> leadingEigenvectors(Matrix symmetric) {
        /* The solver may not converge on many eigenvalues that are 0, so they are shifted. */
        double shift = 2 * Math.sqrt(Vectors.dot(symmetric.values(), symmetric.values())) + Double.MIN_NORMAL;
        double[][] shifted = IntStream.range(0, symmetric.rows())
                .mapToObj(column -> Vectors.of(
                        symmetric.rows(), row -> symmetric.get(row, column) / shift + (row == column ? 1 : 0)))
                .toArray(double[][]::new);
        EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(shifted, false));
        return Arrays.stream(
                        Indices.ascending(Vectors.of(shifted.length, at -> -Math.abs(eigen.getRealEigenvalue(at) - 1))))
                .limit(MOST_CURVED)
                .mapToObj(at -> eigen.getEigenvector(at).toArray());
    }
}
