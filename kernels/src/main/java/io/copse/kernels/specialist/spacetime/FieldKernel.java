package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A sum of terms, each a Matérn kernel in time times a {@link SpatialBasis} kernel, plus linear effects. A point is its
 * time, its place and its covariates.
 *
 * @param orders each term's states per site: 1, 2 or 3 for Matérn 1/2, 3/2 or 5/2 in time
 * @param parameters logarithms: for each term its variance, its length in time and its parameters in space; then the
 *     variance of an effect and that of the noise
 */
public record FieldKernel(int axes, int[] orders, int covariates, double[] parameters) implements Serializable {
    /** Labels are standardised, so this is far below any real noise, and keeps an exact fit well conditioned. */
    static final double LEAST_NOISE = 1e-6;

    /** Where a term's parameters in space begin among its own. */
    static final int SPACE = 2;

    public static FieldKernel read(BinaryReader in) {
        int axes = in.readInt();
        int[] orders = in.readInts();
        in.require(axes > 0 && Arrays.stream(orders).allMatch(Matern::isOrder), "an unknown kernel");
        return new FieldKernel(axes, orders, in.readInt(), in.readDoubles(orders.length * parametersPerTerm(axes) + 2));
    }

    public void write(BinaryWriter out) {
        out.writeInt(axes);
        out.writeInts(orders);
        out.writeInt(covariates);
        out.writeDoubles(parameters);
    }

    FieldKernel at(double[] moved) {
        return new FieldKernel(axes, orders, covariates, moved);
    }

    int firstParameter(int term) {
        return term * parametersPerTerm(axes);
    }

    double[] inSpace(int term) {
        return Arrays.copyOfRange(parameters, firstParameter(term) + SPACE, firstParameter(term + 1));
    }

    public double variance(int term) {
        return Math.exp(parameters[firstParameter(term)]);
    }

    /** Coordinate 0 is the time, and the axes of space follow. */
    public double length(int term, int coordinate) {
        return Math.exp(parameters[firstParameter(term) + 1 + coordinate]);
    }

    public double effectVariance() {
        return Math.exp(parameters[parameters.length - 2]);
    }

    public double noiseVariance() {
        return LEAST_NOISE + Math.exp(parameters[parameters.length - 1]);
    }

    private static int parametersPerTerm(int axes) {
        return SPACE + axes + SpatialBasis.DETAIL_PARAMETERS;
    }
}
