package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;

/**
 * Whitened inducing-point features of a kernel in space: a broad Matérn 3/2 mixed with a shrunken copy, the detail. That
 * lets neighbours move together and still differ, without the states that a further term would cost.
 */
final class SpatialBasis {
    /** They follow the log lengths: the log odds of the detail's share, and the log of its shrinkage less 1. */
    static final int DETAIL_PARAMETERS = 2;

    private static final Matern SHAPE = SpatialShape.MATERN;

    /** Keeps the sites' covariance positive definite however long the lengths grow. */
    private static final double JITTER = 1e-9;

    private final Points sites;
    private final double[] rates;
    private final double detailShare;
    private final double shrinkage;
    private final Cholesky factor;

    SpatialBasis(Points sites, double[] parameters) {
        this.sites = sites;
        SpatialShape shape = SpatialShape.of(parameters, sites.dimensions());
        rates = shape.rates();
        detailShare = shape.detailShare();
        shrinkage = shape.shrinkage();
        Matrix covariance = Matrix.identity(sites.count()).scale(JITTER);
        for (int site = 0; site < sites.count(); site++) {
            covariance.addBlock(0, site, Matrix.ofColumn(correlations(sites, site)));
        }
        factor = Cholesky.of(Triangle.of(covariance));
    }

    /** All zero at a place that is missing or infinitely far. */
    double[] features(Points places, int place) {
        return factor.whiten(correlations(places, place));
    }

    /** For each parameter, the derivative of the sites' covariance. */
    Matrix[] siteSlopes() {
        Matrix[] slopes = new Matrix[rates.length + DETAIL_PARAMETERS];
        Arrays.setAll(slopes, parameter -> Matrix.zeros(sites.count(), sites.count()));
        for (int site = 0; site < sites.count(); site++) {
            double[][] columns = slopes(sites, site);
            for (int parameter = 0; parameter < slopes.length; parameter++) {
                slopes[parameter].addBlock(0, site, Matrix.ofColumn(columns[parameter]));
            }
        }
        return slopes;
    }

    /**
     * Turns a derivative by a place's features into its share of those by the parameters. The Cholesky factor's own
     * derivative is replaced by a symmetric one. They differ by a rotation of all features, which changes no likelihood.
     */
    double[] byParameters(Points places, int place, double[] byFeatures, Matrix[] siteSlopes) {
        double[] pulledBack = factor.backSubstitute(byFeatures);
        double[] interpolation = factor.solve(correlations(places, place));
        double[][] slopes = slopes(places, place);
        double[] gradient = new double[slopes.length];
        for (int parameter = 0; parameter < gradient.length; parameter++) {
            Vectors.addScaled(slopes[parameter], -0.5, siteSlopes[parameter].times(interpolation));
            gradient[parameter] = Vectors.dot(pulledBack, slopes[parameter]);
        }
        return gradient;
    }

    private double[] correlations(Points places, int place) {
        double[] correlations = new double[sites.count()];
        for (int site = 0; site < correlations.length; site++) {
            double distance = distance(places, place, site);
            correlations[site] = (1 - detailShare) * SHAPE.correlation(distance)
                    + detailShare * SHAPE.correlation(shrinkage * distance);
        }
        return correlations;
    }

    private double[][] slopes(Points places, int place) {
        int axes = rates.length;
        double[][] slopes = new double[axes + DETAIL_PARAMETERS][sites.count()];
        for (int site = 0; site < sites.count(); site++) {
            double distance = distance(places, place, site);
            double broad = (1 - detailShare) * SHAPE.byLogLength(distance);
            double detail = detailShare * SHAPE.byLogLength(shrinkage * distance);
            for (int axis = 0; axis < axes; axis++) {
                double offset = offset(places, place, site, axis);
                slopes[axis][site] = distance > 0 ? (broad + detail) * (offset / distance) * (offset / distance) : 0;
            }
            slopes[axes][site] = detailShare
                    * (1 - detailShare)
                    * (SHAPE.correlation(shrinkage * distance) - SHAPE.correlation(distance));
            slopes[axes + 1][site] = -detail * (shrinkage - 1) / shrinkage;
        }
        return slopes;
    }

    private double distance(Points places, int place, int site) {
        double squares = 0;
        for (int axis = 0; axis < rates.length; axis++) {
            double offset = offset(places, place, site, axis);
            squares += offset * offset;
        }
        return Math.sqrt(squares);
    }

    private double offset(Points places, int place, int site, int axis) {
        return (places.get(place, axis) - sites.get(site, axis)) * rates[axis];
    }
}
