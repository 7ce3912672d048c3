package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.MaternDynamics;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * The orthonormal patterns over the sites, one for each factor: a Kronecker product that is applied one axis at a time.
 * Factors are numbered with the first axis running fastest, and their series are indexed by step and then by factor.
 *
 * @param axes for each axis of the sites, a row for each line and a column for each pattern
 */
record GolfLoadings(List<Matrix> axes) {
    /** The leading eigenvectors of the correlations among an axis's lines. */
    static Matrix patterns(double[] positions, MaternDynamics kernel, int count) {
        double[][] correlations = Arrays.stream(positions)
                .mapToObj(one ->
                        Vectors.of(positions.length, other -> kernel.correlation(Math.abs(one - positions[other]))))
                .toArray(double[][]::new);
        EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(correlations, false));
        Matrix patterns = Matrix.zeros(positions.length, count);
        for (int pattern = 0; pattern < count; pattern++) {
            System.arraycopy(
                    eigen.getEigenvector(pattern).toArray(),
                    0,
                    patterns.values(),
                    pattern * positions.length,
                    positions.length);
        }
        return patterns;
    }

    int sites() {
        return axes.stream().mapToInt(Matrix::rows).reduce(1, Math::multiplyExact);
    }

    int factors() {
        return axes.stream().mapToInt(Matrix::columns).reduce(1, Math::multiplyExact);
    }

    /** Each product moves its axis to the end, so after the last the steps come first. */
    double[][] project(double[] cells) {
        double[] values = cells;
        for (Matrix axis : axes) {
            values = new Matrix(values, axis.rows(), values.length / axis.rows())
                    .transposeTimes(axis)
                    .values();
        }
        int factors = factors();
        double[][] series = new double[values.length / factors][factors];
        for (int step = 0; step < series.length; step++) {
            for (int factor = 0; factor < factors; factor++) {
                series[step][factor] = values[factor * series.length + step];
            }
        }
        return series;
    }

    /** The transpose of {@link #project}. */
    double[] combine(double[][] series) {
        int factors = factors();
        double[] values = new double[series.length * factors];
        for (int step = 0; step < series.length; step++) {
            for (int factor = 0; factor < factors; factor++) {
                values[factor * series.length + step] = series[step][factor];
            }
        }
        for (int index = axes.size() - 1; index >= 0; index--) {
            Matrix axis = axes.get(index);
            values = axis.timesTranspose(new Matrix(values, values.length / axis.columns(), axis.columns()))
                    .values();
        }
        return values;
    }
}
