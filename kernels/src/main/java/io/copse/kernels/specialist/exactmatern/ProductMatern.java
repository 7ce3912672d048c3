package io.copse.kernels.specialist.exactmatern;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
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

    public static ProductMatern read(BinaryReader in, int dimensions) {
        ProductMatern kernel =
                new ProductMatern(in.readInt(), in.readDouble(), in.readDoubles(dimensions), in.readDouble());
        in.require(Matern.isOrder(kernel.degree + 1), "an unknown smoothness");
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
        Matern matern = Matern.ofOrder(degree + 1);
        return Arrays.stream(lengths)
                .mapToObj(length -> new AxisKernel(matern.polynomial(), matern.rate() / length))
                .toArray(AxisKernel[]::new);
    }

    /** The factors of the correlation's derivative by the logarithm of one length scale. */
    AxisKernel[] axesByLogLength(int axis) {
        AxisKernel[] axes = axes();
        axes[axis] = axes[axis].byLogLength();
        return axes;
    }

    /** Among the chosen rows, noise included. */
    Triangle labelCovariance(Rows rows, int[] chosen) {
        AxisKernel[] axes = axes();
        Points points = rows.points().select(chosen);
        Triangle among = Triangle.zeros(chosen.length);
        for (int j = 0, at = 0; j < chosen.length; j++) {
            for (int i = 0; i <= j; i++) {
                among.values()[at++] = variance * AxisKernel.product(axes, 0, points, i, points, j);
            }
            among.addToDiagonal(j, noiseVariance / rows.weights()[chosen[j]]);
        }
        return among;
    }

    /** The latent variance that the chosen rows leave at a query, which is never less than all rows would. */
    double varianceGiven(Rows rows, int[] chosen, Points queries, int query) {
        AxisKernel[] axes = axes();
        double[] towards = Vectors.of(
                chosen.length, i -> variance * AxisKernel.product(axes, 0, rows.points(), chosen[i], queries, query));
        double[] loadings = Cholesky.of(labelCovariance(rows, chosen)).whiten(towards);
        return Math.max(0, variance - Vectors.dot(loadings, loadings));
    }
}
