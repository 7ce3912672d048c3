package io.copse.kernels.lattice;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.temporal.Matern;
import java.io.Serializable;
import java.util.stream.DoubleStream;

/**
 * The product of a Matérn kernel along each of two axes, and noise.
 *
 * @param order 1, 2 or 3 for Matérn 1/2, 3/2 or 5/2
 */
public record GridKernel(int order, double variance, double firstLength, double secondLength, double noiseVariance)
        implements Serializable {
    public static GridKernel read(BinaryReader in) {
        int order = in.readInt();
        in.require(order >= 1 && order <= 3, "an unknown smoothness");
        return new GridKernel(order, in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeInt(order);
        DoubleStream.of(variance, firstLength, secondLength, noiseVariance).forEach(out::writeDouble);
    }

    public Matern along(int axis) {
        return new Matern(order, axis == 0 ? firstLength : secondLength);
    }
}
