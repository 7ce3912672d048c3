package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The kernel that holds within a leaf and between landmarks.
 *
 * @param landmarkNoise the variance of an independent error in the value at each landmark. It keeps every matrix
 *     positive definite, even where a branch shares a landmark with its parent.
 */
public record BaseKernel(Kernel kernel, double landmarkNoise) implements Serializable {
    /** As a share of the prior variance: well above rounding, and well below the least noise of a row. */
    private static final double LANDMARK_NOISE = 1e-8;

    public static BaseKernel of(Kernel kernel, Points typical) {
        double variance =
                Arrays.stream(kernel.at(typical).variances()).average().orElseThrow();
        return new BaseKernel(kernel, LANDMARK_NOISE * variance);
    }

    public static BaseKernel read(BinaryReader in, int dimensions) {
        return new BaseKernel(Kernel.read(in, dimensions), in.readDouble());
    }

    public void write(BinaryWriter out) {
        kernel.write(out);
        out.writeDouble(landmarkNoise);
    }

    public BaseKernel with(Kernel changed) {
        return new BaseKernel(changed, landmarkNoise);
    }
}
