package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;

/**
 * The sum of a local, compactly supported kernel and a global, squared exponential one (Vanhatalo and Vehtari, 2008).
 * Both are isotropic. The global part is seen through a few inducing points, and what they miss of it is independent
 * from point to point.
 *
 * @param radius the distance from which on the local part is zero
 * @param noiseVariance of a row of weight 1
 */
public record CompactKernel(
        double localVariance, double radius, double globalVariance, double globalLength, double noiseVariance)
        implements Serializable {

    public static CompactKernel read(BinaryReader in) {
        return read(in.readDouble(), in);
    }

    /** The rest, once the first number has been read. */
    public static CompactKernel read(double localVariance, BinaryReader in) {
        return new CompactKernel(positive(localVariance, in), positive(in), positive(in), positive(in), positive(in));
    }

    public void write(BinaryWriter out) {
        out.writeDouble(localVariance);
        out.writeDouble(radius);
        out.writeDouble(globalVariance);
        out.writeDouble(globalLength);
        out.writeDouble(noiseVariance);
    }

    double priorVariance() {
        return localVariance + globalVariance;
    }

    private static double positive(BinaryReader in) {
        return positive(in.readDouble(), in);
    }

    private static double positive(double value, BinaryReader in) {
        in.require(value > 0 && Double.isFinite(value), "a kernel parameter that is not positive");
        return value;
    }
}
