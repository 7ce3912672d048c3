package io.copse.kernels.specialist.interactions;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.Arrays;

/**
 * One particle of a frame and those around it.
 *
 * @param neighbours nearest first, without the particle itself
 */
public record Encounter(ParticleFrame frame, int particle, int[] neighbours, double[] distances) {
    /** One particle with its neighbours within the radius.
     *
     * @param tree of the frame's positions */
    public static Encounter of(ParticleFrame frame, PointTree tree, int particle, double radius) {
        int[] near = Arrays.stream(tree.within(frame.positions(), particle, radius))
                .filter(other -> other != particle)
                .toArray();
        double[] distances = Vectors.of(near.length, at -> tree.distance(near[at], frame.positions(), particle));
        int[] order = Indices.ascending(distances);
        return new Encounter(frame, particle, Indices.select(near, order), Indices.select(distances, order));
    }

    /** Receives a term of a velocity: a weight times a law's value at an input. */
    interface LawTerms {
        void add(double input, double weight);
    }

    /** @param summed whether the neighbours' attractions add up, or are averaged */
    void forEachTerm(InteractionLaw law, int axis, double radius, boolean summed, LawTerms terms) {
        int count = 0;
        int moving = 1;
        while (count < distances.length && distances[count] < radius) {
            moving += frame.hasVelocity(neighbours[count++]) ? 1 : 0;
        }
        if (law != InteractionLaw.ATTRACTION) {
            terms.add(frame.velocities().get(particle, axis), law == InteractionLaw.ALIGNMENT ? 1.0 / moving : 1);
        }
        for (int at = 0; law != InteractionLaw.PERSISTENCE && at < count; at++) {
            int other = neighbours[at];
            if (law == InteractionLaw.ALIGNMENT && frame.hasVelocity(other)) {
                terms.add(frame.velocities().get(other, axis), 1.0 / moving);
            } else if (law == InteractionLaw.ATTRACTION && distances[at] > 0) {
                double towards =
                        (frame.positions().get(other, axis) - frame.positions().get(particle, axis)) / distances[at];
                terms.add(distances[at], summed ? towards : towards / count);
            }
        }
    }

    int axes() {
        return frame.positions().dimensions();
    }

    double next(int axis) {
        return frame.next().get(particle, axis);
    }
}
