package io.copse.kernels.covariance;

import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Stretches each axis by how fast the kernel changes along it, so that a KD-tree cuts what matters.
 *
 * @param stretches positive, so that the stretch can be undone
 */
public record Metric(double[] stretches) implements Serializable {
    /** For an axis that the kernel does not use. */
    private static final double LEAST_STRETCH = 1e-30;

    public static Metric of(Kernel kernel, int dimensions) {
        return new Metric(Arrays.stream(kernel.localPart().speeds(dimensions))
                .map(speed -> Math.max(LEAST_STRETCH, speed))
                .toArray());
    }

    /** The share of the variance that is lost across one standard deviation of an axis, which levels off at 1. */
    public double[] relevance() {
        return Arrays.stream(stretches)
                .map(stretch -> -Math.expm1(-stretch * stretch))
                .toArray();
    }

    /** As {@link #relevance}, for a kernel on the stretched coordinates whose trend the metric leaves out. */
    public double[] relevanceUnder(Kernel kernel) {
        double[] speeds = kernel.speeds(stretches.length);
        Arrays.setAll(speeds, axis -> speeds[axis] * stretches[axis]);
        return new Metric(speeds).relevance();
    }

    public Points stretch(Points points) {
        Points scaled = Points.zeros(points.count(), points.dimensions());
        for (int point = 0; point < points.count(); point++) {
            for (int axis = 0; axis < stretches.length; axis++) {
                scaled.set(point, axis, stretches[axis] * points.get(point, axis));
            }
        }
        return scaled;
    }
}
