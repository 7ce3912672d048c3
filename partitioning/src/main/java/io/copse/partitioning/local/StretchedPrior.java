package io.copse.partitioning.local;

import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.Points;

/** The prior of a family whose kernel falls with distance in a learned {@link Metric}. */
public interface StretchedPrior extends ExpertPrior {
    Metric metric();

    @Override
    default Points embed(Points points) {
        return metric().stretch(points);
    }

    @Override
    default double[] relevance() {
        return metric().relevance();
    }

    /** A length for each coordinate. */
    @Override
    default int tunedParameters() {
        return metric().stretches().length;
    }

    @Override
    default boolean knowsDistance() {
        return true;
    }
}
