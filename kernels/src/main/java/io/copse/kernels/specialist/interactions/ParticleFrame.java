package io.copse.kernels.specialist.interactions;

import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The particles that were seen at one time.
 *
 * @param velocities over the step that brought each here; NaN at the start of its track
 * @param next over the step that follows; NaN if that is not to be learned from
 */
public record ParticleFrame(Points positions, Points velocities, Points next) implements Serializable {
    public boolean hasVelocity(int particle) {
        return !Double.isNaN(velocities.get(particle, 0));
    }

    /** The particles whose velocity is known both before and after this time. */
    public int[] teachers() {
        return IntStream.range(0, positions.count())
                .filter(particle -> hasVelocity(particle) && !Double.isNaN(next.get(particle, 0)))
                .toArray();
    }
}
