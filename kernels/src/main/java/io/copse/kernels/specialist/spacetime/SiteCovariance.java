package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.covariance.Loops;
import io.copse.kernels.data.Points;
import java.util.Arrays;

/** Evaluates a field's prior covariance at one time between some sites and any place, a row at a time. For one thread. */
final class SiteCovariance {
    private final FieldKernel kernel;
    private final SpatialShape[] shapes;
    private final double[][] coordinates;
    private final double[] distances;
    private final double[] exponents;
    private final double[] decays;

    SiteCovariance(FieldKernel kernel, Points sites) {
        this.kernel = kernel;
        shapes = new SpatialShape[kernel.orders().length];
        Arrays.setAll(shapes, term -> SpatialShape.of(kernel.inSpace(term), kernel.axes()));
        coordinates = new double[kernel.axes()][];
        Arrays.setAll(coordinates, sites::column);
        distances = new double[sites.count()];
        exponents = new double[sites.count()];
        decays = new double[sites.count()];
    }

    /** Overwrites the row with the sum of all terms. */
    double[] total(Points places, int place, double[] row) {
        Arrays.fill(row, 0);
        for (int term = 0; term < shapes.length; term++) {
            add(term, places, place, row);
        }
        return row;
    }

    /** Overwrites the row with one term. A missing place is infinitely far. */
    double[] ofTerm(int term, Points places, int place, double[] row) {
        Arrays.fill(row, 0);
        add(term, places, place, row);
        return row;
    }

    private void add(int term, Points places, int place, double[] row) {
        SpatialShape shape = shapes[term];
        Arrays.fill(distances, 0);
        for (int axis = 0; axis < coordinates.length; axis++) {
            double origin = places.get(place, axis);
            if (Double.isNaN(origin)) {
                return;
            }
            addSquares(coordinates[axis], origin, shape.rates()[axis]);
        }
        for (int site = 0; site < distances.length; site++) {
            distances[site] = Math.sqrt(distances[site]);
        }
        addMatern(1, kernel.variance(term) * (1 - shape.detailShare()), row);
        addMatern(shape.shrinkage(), kernel.variance(term) * shape.detailShare(), row);
    }

    private void addSquares(double[] along, double origin, double rate) {
        for (int site = 0; site < distances.length; site++) {
            double offset = (along[site] - origin) * rate;
            distances[site] += offset * offset;
        }
    }

    private void addMatern(double shrinkage, double variance, double[] row) {
        for (int site = 0; site < exponents.length; site++) {
            exponents[site] = Math.min(Loops.LARGEST_EXPONENT, shrinkage * distances[site]);
        }
        Loops.expOfNegative(exponents, decays, exponents.length);
        for (int site = 0; site < exponents.length; site++) {
            row[site] += variance * (1 + exponents[site]) * decays[site];
        }
    }
}
