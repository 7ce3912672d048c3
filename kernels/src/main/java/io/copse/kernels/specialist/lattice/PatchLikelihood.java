package io.copse.kernels.specialist.lattice;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The exact likelihood of a few rows under a {@link GridKernel}. They lie on few lines, so kernels come from tables. */
final class PatchLikelihood {
    /** A term's variance and its two lengths. */
    static final int PARAMETERS_PER_TERM = 3;

    private final Rows rows;
    private final double[][] lines = new double[2][];
    private final int[][] lineOf = new int[2][];

    /** The rows' points are their two coordinates. */
    PatchLikelihood(Rows rows) {
        this.rows = rows;
        for (int axis = 0; axis < 2; axis++) {
            double[] coordinates = rows.points().column(axis);
            double[] distinct = Arrays.stream(coordinates).sorted().distinct().toArray();
            lines[axis] = distinct;
            lineOf[axis] = Arrays.stream(coordinates)
                    .mapToInt(coordinate -> Arrays.binarySearch(distinct, coordinate))
                    .toArray();
        }
    }

    /**
     * Returns the negative log likelihood, less its constant, and adds its gradient by the logarithms of each term's
     * parameters and then of the noise variance.
     */
    double loss(GridKernel kernel, double[] gradient) {
        List<Tables> terms = kernel.terms().stream().map(this::tables).toList();
        Triangle covariance = Triangle.zeros(rows.count());
        terms.forEach(term -> addCovariance(term, covariance.values()));
        for (int row = 0; row < rows.count(); row++) {
            covariance.addToDiagonal(row, kernel.noiseVariance() / rows.weights()[row]);
        }
        Cholesky factor = Cholesky.of(covariance);
        double[] solved = factor.solve(rows.labels());
        double[] byEntry = factor.inverse().values();
        for (int j = 0, at = 0; j < solved.length; j++, at++) {
            for (int i = 0; i < j; i++, at++) {
                byEntry[at] -= solved[i] * solved[j];
            }
            byEntry[at] = (byEntry[at] - solved[j] * solved[j]) / 2;
            gradient[gradient.length - 1] += byEntry[at] * kernel.noiseVariance() / rows.weights()[j];
        }
        for (int term = 0; term < terms.size(); term++) {
            addGradient(terms.get(term), byEntry, gradient, term * PARAMETERS_PER_TERM);
        }
        return (Vectors.dot(solved, rows.labels()) + factor.logDeterminant()) / 2;
    }

    /** A term's correlations among each axis's lines, and their derivatives by the log length. */
    private record Tables(
            double variance, double[][] first, double[][] second, double[][] firstSlopes, double[][] secondSlopes) {}

    private Tables tables(GridKernel.SeparableTerm term) {
        return new Tables(
                term.variance(),
                table(0, term.along(0)::correlation),
                table(1, term.along(1)::correlation),
                table(0, term.along(0)::correlationByLength),
                table(1, term.along(1)::correlationByLength));
    }

    private double[][] table(int axis, DoubleUnaryOperator ofDistance) {
        double[][] table = new double[lines[axis].length][lines[axis].length];
        for (int j = 0; j < table.length; j++) {
            for (int i = 0; i <= j; i++) {
                table[i][j] = ofDistance.applyAsDouble(lines[axis][j] - lines[axis][i]);
                table[j][i] = table[i][j];
            }
        }
        return table;
    }

    private void addCovariance(Tables term, double[] packed) {
        for (int j = 0, at = 0; j < rows.count(); j++) {
            double[] first = term.first[lineOf[0][j]];
            double[] second = term.second[lineOf[1][j]];
            for (int i = 0; i <= j; i++) {
                packed[at++] += term.variance * first[lineOf[0][i]] * second[lineOf[1][i]];
            }
        }
    }

    private void addGradient(Tables term, double[] byEntry, double[] gradient, int offset) {
        double byVariance = 0;
        double byFirst = 0;
        double bySecond = 0;
        for (int j = 0, at = 0; j < rows.count(); j++) {
            int row = lineOf[0][j];
            int column = lineOf[1][j];
            for (int i = 0; i <= j; i++, at++) {
                double first = byEntry[at] * term.first[row][lineOf[0][i]];
                double second = term.second[column][lineOf[1][i]];
                byVariance += first * second;
                byFirst += byEntry[at] * term.firstSlopes[row][lineOf[0][i]] * second;
                bySecond += first * term.secondSlopes[column][lineOf[1][i]];
            }
        }
        gradient[offset] += term.variance * byVariance;
        gradient[offset + 1] += term.variance * byFirst;
        gradient[offset + 2] += term.variance * bySecond;
    }
}
