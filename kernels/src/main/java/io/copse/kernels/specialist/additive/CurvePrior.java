package io.copse.kernels.specialist.additive;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.statespace.MaternDynamics;
import io.copse.kernels.statespace.StateSpaceModel;
import java.io.Serializable;

/**
 * The Matérn prior of one feature's curve.
 *
 * @param states 1, 2 or 3, for smoothness 1/2, 3/2 or 5/2
 * @param knots ascending
 */
record CurvePrior(int states, double length, double deviation, double[] knots) implements Serializable {
    /** Categories are whole numbers, and at this length their effects are independent. */
    static final double CATEGORY_LENGTH = 1e-3;

    /** Knots far closer than the length have a singular covariance without this share added to its diagonal. */
    private static final double JITTER = 1e-11;

    static CurvePrior read(BinaryReader in) {
        int states = in.readInt();
        in.require(Matern.isOrder(states), "an unknown smoothness");
        return new CurvePrior(states, in.readDouble(), in.readDouble(), in.readDoubles());
    }

    void write(BinaryWriter out) {
        out.writeInt(states);
        out.writeDouble(length);
        out.writeDouble(deviation);
        out.writeDoubles(knots);
    }

    MaternDynamics matern() {
        return new MaternDynamics(states, length);
    }

    double variance() {
        return deviation * deviation;
    }

    /** The covariance of the curve at some values, one to a row, with the curve at some places. */
    Matrix covariance(double[] values, double[] places) {
        MaternDynamics matern = matern();
        Matrix covariance = Matrix.zeros(values.length, places.length);
        for (int column = 0; column < places.length; column++) {
            for (int row = 0; row < values.length; row++) {
                double distance = Math.abs(Knots.place(values[row]) - Knots.place(places[column]));
                covariance.set(row, column, variance() * matern.correlation(distance));
            }
        }
        return covariance;
    }

    /** Of the curve's covariance at its knots. */
    Cholesky knotFactor() {
        Triangle covariance = Triangle.of(covariance(knots, knots));
        for (int knot = 0; knot < knots.length; knot++) {
            covariance.addToDiagonal(knot, JITTER * variance());
        }
        return Cholesky.of(covariance);
    }

    /** The curve as a process in the feature's value, seen with noise. */
    StateSpaceModel seenWith(double noiseVariance) {
        return matern().observed(deviation, noiseVariance);
    }
}
