package io.copse.kernels.tree;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The oracle: the textbook GP on the kernel's definition, with one boolean per bit. */
record DenseTreeGp(boolean[][] bits, double[] labels, double[] weights, double[] logs) {
    double covariance(boolean[] first, boolean[] second) {
        double greatest = 0;
        double greatestDiffering = 0;
        for (int bit = 0; bit < first.length; bit++) {
            greatest = Math.max(greatest, Math.exp(logs[bit]));
            if (first[bit] != second[bit]) {
                greatestDiffering = Math.max(greatestDiffering, Math.exp(logs[bit]));
            }
        }
        return greatest + Math.exp(logs[first.length]) - greatestDiffering;
    }

    double loss() {
        LUDecomposition factors = factors(-1);
        RealVector y = new ArrayRealVector(labels);
        return (y.dotProduct(factors.getSolver().solve(y))
                        + Math.log(factors.getDeterminant())
                        + labels.length * Math.log(2 * Math.PI))
                / 2;
    }

    /** The latent mean and variance, without the given row, or with all if it is -1. */
    double[] posterior(boolean[] query, int without) {
        RealVector cross = new ArrayRealVector(labels.length);
        for (int row = 0; row < labels.length; row++) {
            cross.setEntry(row, row == without ? 0 : covariance(query, bits[row]));
        }
        RealVector solved = factors(without).getSolver().solve(cross);
        return new double[] {
            solved.dotProduct(new ArrayRealVector(labels)), covariance(query, query) - solved.dotProduct(cross)
        };
    }

    /** The latent posterior covariances of one query with each of the others. */
    double[] posteriorCovariances(boolean[] query, boolean[][] others) {
        RealVector solved = factors(-1).getSolver().solve(covariancesWithRows(query));
        return Arrays.stream(others)
                .mapToDouble(other -> covariance(query, other) - solved.dotProduct(covariancesWithRows(other)))
                .toArray();
    }

    private RealVector covariancesWithRows(boolean[] query) {
        return new ArrayRealVector(
                Arrays.stream(bits).mapToDouble(row -> covariance(query, row)).toArray());
    }

    private LUDecomposition factors(int without) {
        RealMatrix matrix = new Array2DRowRealMatrix(labels.length, labels.length);
        for (int i = 0; i < labels.length; i++) {
            for (int j = 0; j < labels.length; j++) {
                matrix.setEntry(i, j, i == without || j == without ? 0 : covariance(bits[i], bits[j]));
            }
            matrix.addToEntry(i, i, Math.exp(logs[logs.length - 1]) / weights[i]);
        }
        return new LUDecomposition(matrix);
    }
}
