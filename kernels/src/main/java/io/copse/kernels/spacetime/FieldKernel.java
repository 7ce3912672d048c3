package io.copse.kernels.spacetime;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A sum of terms, each a Matérn kernel in time times one in space, plus linear effects. A point is its time, its place
 * and its covariates.
 *
 * @param orders each term's states per site: 1, 2 or 3 for Matérn 1/2, 3/2 or 5/2 in time
 * @param parameters logarithms: each term's variance, length in time and lengths in space; the variance of an effect;
 *     the noise variance
 */
public record FieldKernel(Points sites, int[] orders, int covariates, double[] parameters) implements Serializable {
    /** Labels are standardised, so this is far below any real noise, and keeps an exact fit well conditioned. */
    static final double LEAST_NOISE = 1e-6;

    public static FieldKernel read(BinaryReader in) {
        int axes = in.readInt();
        double[] places = in.readDoubles();
        in.require(axes > 0 && places.length > 0 && places.length % axes == 0, "sites of the wrong shape");
        int[] orders = in.readInts();
        in.require(Arrays.stream(orders).allMatch(order -> order >= 1 && order <= 3), "an unknown time kernel");
        return new FieldKernel(
                new Points(places, places.length / axes, axes),
                orders,
                in.readInt(),
                in.readDoubles(orders.length * (2 + axes) + 2));
    }

    public void write(BinaryWriter out) {
        out.writeInt(axes());
        out.writeDoubles(sites.values());
        out.writeInts(orders);
        out.writeInt(covariates);
        out.writeDoubles(parameters);
    }

    FieldKernel at(double[] moved) {
        return new FieldKernel(sites, orders, covariates, moved);
    }

    public int axes() {
        return sites.dimensions();
    }

    /** A row has a feature for each term at each site, and then one for each covariate. */
    int featureCount() {
        return orders.length * sites.count() + covariates;
    }

    int firstParameter(int term) {
        return term * (2 + axes());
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
}
