package io.copse.kernels.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.linalg.Vectors;
import java.util.Arrays;

/** Whitened inducing-point features of a Matérn 3/2 kernel in space. A point's place follows its time. */
final class SpatialBasis {
    /** Keeps the sites' covariance positive definite however long the lengths grow. */
    private static final double JITTER = 1e-9;

    private static final double ROOT_THREE = Math.sqrt(3);

    private final Points sites;
    private final double[] lengths;
    private final Cholesky factor;

    SpatialBasis(Points sites, double[] lengths) {
        this.sites = sites;
        this.lengths = lengths;
        Matrix covariance = Matrix.identity(sites.count()).scale(JITTER);
        for (int site = 0; site < sites.count(); site++) {
            covariance.addBlock(0, site, Matrix.ofColumn(correlations(sites, site, 0)));
        }
        factor = Cholesky.of(Triangle.of(covariance));
    }

    /** All zero at a place that is missing or infinitely far. */
    double[] features(Points points, int row) {
        return factor.whiten(correlations(points, row, 1));
    }

    /** For each axis, the derivative of the sites' covariance by the logarithm of its length. */
    Matrix[] siteSlopes() {
        Matrix[] slopes = new Matrix[lengths.length];
        Arrays.setAll(slopes, axis -> Matrix.zeros(sites.count(), sites.count()));
        for (int site = 0; site < sites.count(); site++) {
            double[][] columns = slopes(sites, site, 0);
            for (int axis = 0; axis < lengths.length; axis++) {
                slopes[axis].addBlock(0, site, Matrix.ofColumn(columns[axis]));
            }
        }
        return slopes;
    }

    /**
     * Turns a derivative by a row's features into its share of those by the log lengths. The Cholesky factor's own
     * derivative is replaced by a symmetric one. They differ by a rotation of all features, which changes no likelihood.
     */
    double[] byLengths(Points points, int row, double[] features, double[] byFeatures, Matrix[] siteSlopes) {
        double[] pulledBack = factor.backSubstitute(byFeatures);
        double[] interpolation = factor.backSubstitute(features);
        double[][] slopes = slopes(points, row, 1);
        double[] gradient = new double[lengths.length];
        for (int axis = 0; axis < gradient.length; axis++) {
            Vectors.addScaled(slopes[axis], -0.5, siteSlopes[axis].times(interpolation));
            gradient[axis] = Vectors.dot(pulledBack, slopes[axis]);
        }
        return gradient;
    }

    private double[] correlations(Points points, int row, int firstAxis) {
        double[] correlations = new double[sites.count()];
        for (int site = 0; site < correlations.length; site++) {
            double distance = distance(points, row, firstAxis, site);
            correlations[site] = Double.isFinite(distance) ? (1 + distance) * Math.exp(-distance) : 0;
        }
        return correlations;
    }

    private double[][] slopes(Points points, int row, int firstAxis) {
        double[][] slopes = new double[lengths.length][sites.count()];
        for (int site = 0; site < sites.count(); site++) {
            double decay = Math.exp(-distance(points, row, firstAxis, site));
            for (int axis = 0; axis < lengths.length; axis++) {
                double offset = (points.get(row, firstAxis + axis) - sites.get(site, axis)) / lengths[axis];
                slopes[axis][site] = 3 * offset * offset * decay;
            }
        }
        return slopes;
    }

    private double distance(Points points, int row, int firstAxis, int site) {
        double squares = 0;
        for (int axis = 0; axis < lengths.length; axis++) {
            double offset = (points.get(row, firstAxis + axis) - sites.get(site, axis)) / lengths[axis];
            squares += offset * offset;
        }
        return ROOT_THREE * Math.sqrt(squares);
    }
}
