package io.copse.kernels.gp.exactmatern;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A product of one Matérn kernel for each axis. The paper's other form, a Matérn function of the L1 distance, is the
 * same for smoothness 1/2 and is not positive definite beyond it.
 *
 * @param degree 0, 1 or 2, for a smoothness of 1/2, 3/2 or 5/2
 * @param noiseVariance of a row of weight 1
 */
public record ProductMatern(int degree, double variance, double[] lengths, double noiseVariance)
        implements Serializable {
    private static final double[][] POLYNOMIALS = {{1}, {1, 1}, {1, 1, 1.0 / 3}};

    public static ProductMatern read(BinaryReader in, int dimensions) {
        ProductMatern kernel =
                new ProductMatern(in.readInt(), in.readDouble(), in.readDoubles(dimensions), in.readDouble());
        in.require(kernel.degree >= 0 && kernel.degree < POLYNOMIALS.length, "an unknown smoothness");
        in.require(kernel.variance > 0 && kernel.noiseVariance > 0, "a kernel without variance");
        return kernel;
    }

    public void write(BinaryWriter out) {
        out.writeInt(degree);
        out.writeDouble(variance);
        out.writeDoubles(lengths);
        out.writeDouble(noiseVariance);
    }

    /** The factors of the correlation. */
    AxisKernel[] axes() {
        return Arrays.stream(lengths)
                .mapToObj(length -> new AxisKernel(POLYNOMIALS[degree], Math.sqrt(2 * degree + 1) / length))
                .toArray(AxisKernel[]::new);
    }

    /** The factors of the correlation's derivative by the logarithm of one length scale. */
    AxisKernel[] axesByLogLength(int axis) {
        AxisKernel[] axes = axes();
        axes[axis] = axes[axis].byLogLength();
        return axes;
    }
}
