package io.copse.kernels.specialist.interactions;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Gathers the steps to learn from, each with its neighbours. */
public final class Encounters {
    /** The radius is sought up to where a typical particle has this many neighbours. */
    private static final int MOST_NEIGHBOURS = 24;

    private static final int TRIAL_STEPS = 500;

    private Encounters() {}

    /**
     * Up to so many steps, in a random order.
     *
     * @param radius or NaN for the widest that is worth trying
     * @param mostPairs of a step and a neighbour, which the heap can hold
     */
    public static List<Encounter> of(
            List<ParticleFrame> frames, int mostSteps, double radius, long mostPairs, long seed) {
        List<PointTree> trees =
                frames.stream().map(frame -> new PointTree(frame.positions())).toList();
        List<FrameStep> all = IntStream.range(0, frames.size())
                .boxed()
                .flatMap(frame -> Arrays.stream(frames.get(frame).teachers())
                        .mapToObj(particle -> new FrameStep(frames.get(frame), trees.get(frame), particle)))
                .toList();
        List<FrameStep> steps = Arrays.stream(Indices.ascending(LongStream.range(0, all.size())
                        .map(step -> Hashes.combine(seed, step))
                        .toArray()))
                .limit(mostSteps)
                .mapToObj(all::get)
                .toList();
        double reach = Double.isNaN(radius) ? widest(steps) : radius;
        List<Encounter> encounters = new ArrayList<>();
        long pairs = 0;
        for (FrameStep step : steps) {
            Encounter encounter = Encounter.of(step.frame, step.tree, step.particle, reach);
            encounters.add(encounter);
            pairs += encounter.neighbours().length;
            if (pairs > mostPairs) {
                throw new InvalidInputException(String.format(
                        Locale.ROOT,
                        "More than %,d pairs of particles lie within %.4g of each other, which is more than a task's heap holds. Lower the expert option radius or steps, or give it more memory.",
                        mostPairs,
                        reach));
            }
        }
        return encounters;
    }

    /** In a small group, that takes in everyone. */
    private static double widest(List<FrameStep> steps) {
        List<FrameStep> trials = steps.subList(0, Math.min(TRIAL_STEPS, steps.size()));
        double[] reaches =
                trials.stream().mapToDouble(FrameStep::reach).sorted().toArray();
        if (trials.stream().allMatch(step -> step.frame.positions().count() <= MOST_NEIGHBOURS + 1)) {
            return Double.POSITIVE_INFINITY;
        }
        return reaches[reaches.length / 2];
    }

    private record FrameStep(ParticleFrame frame, PointTree tree, int particle) {
        double reach() {
            int[] nearest = tree.nearest(
                    frame.positions(),
                    particle,
                    MOST_NEIGHBOURS + 1,
                    frame.positions().count());
            return Math.nextUp(tree.distance(nearest[nearest.length - 1], frame.positions(), particle));
        }
    }
}
