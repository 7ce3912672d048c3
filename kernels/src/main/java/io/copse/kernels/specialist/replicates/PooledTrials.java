package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;
import java.util.stream.Stream;

/**
 * All trials as one noisy sight of the shared curve.
 *
 * @param noise its covariance, packed as a {@link Triangle}
 */
public record PooledTrials(TrialKernel kernel, double[] sight, double[] noise) implements Serializable {
    public static PooledTrials read(BinaryReader in) {
        double[] grid = in.readDoubles();
        in.require(grid.length > 0, "an empty grid");
        return new PooledTrials(
                new TrialKernel(grid, in.readDoubles(TrialKernel.PARAMETERS)),
                in.readDoubles(grid.length),
                in.readDoubles(Triangle.start(grid.length)));
    }

    public void write(BinaryWriter out) {
        Stream.of(kernel.grid(), kernel.parameters(), sight, noise).forEach(out::writeDoubles);
    }

    /** Of the sight's whole covariance. */
    Cholesky factor() {
        Triangle covariance = Triangle.of(kernel.covariance(TrialKernel.SHARED, kernel.grid()));
        Vectors.addScaled(covariance.values(), 1, noise);
        return Cholesky.of(covariance);
    }
}
