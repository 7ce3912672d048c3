package io.copse.partitioning.specialist.interactions;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.interactions.Encounter;
import io.copse.kernels.specialist.interactions.Encounters;
import io.copse.kernels.specialist.interactions.InteractionLaw;
import io.copse.kernels.specialist.interactions.LawLearner;
import io.copse.kernels.specialist.interactions.LearnedLaws;
import io.copse.kernels.specialist.interactions.ParticleFrame;
import io.copse.partitioning.calibration.HeldOut;
import java.io.Serializable;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The one task that learns the laws. A shuffle in every step of conjugate gradients would cost more than it saves.
 *
 * @param radius or NaN to learn it
 */
record LawTask(
        TrackSteps steps,
        List<InteractionLaw> laws,
        boolean summed,
        double radius,
        int mostSteps,
        long mostPairs,
        long seed)
        implements Serializable {
    private static final int TRIAL_STEPS = 10_000;

    /** @param atWidest whether the radius takes in every pair that was considered, though there are others */
    record LawOutcome(LearnedLaws learned, int steps, double neighbours, boolean atWidest, HeldOut leftOut)
            implements Serializable {}

    /** @param moving whole frames, sorted by time */
    LawOutcome run(Sightings moving) {
        List<Sightings> times = moving.frames();
        List<ParticleFrame> frames = times.stream().map(steps::frame).toList();
        List<Encounter> encounters = Encounters.of(frames, mostSteps, radius, mostPairs, seed);
        LearnedLaws learned = LawLearner.learn(encounters, laws, summed, radius);
        long inside = encounters.stream()
                .flatMapToDouble(encounter -> Arrays.stream(encounter.distances()))
                .filter(distance -> distance < learned.design().radius())
                .count();
        long considered = encounters.stream()
                .mapToLong(encounter -> encounter.neighbours().length)
                .sum();
        long all = encounters.stream()
                .mapToLong(encounter -> encounter.frame().positions().count() - 1)
                .sum();
        IdentityHashMap<ParticleFrame, Sightings> sources = new IdentityHashMap<>();
        IntStream.range(0, frames.size()).forEach(frame -> sources.put(frames.get(frame), times.get(frame)));
        int trials = Math.min(TRIAL_STEPS, encounters.size());
        double[] labels = new double[trials];
        LatentGaussians positions = LatentGaussians.zeros(trials);
        for (int trial = 0; trial < trials; trial++) {
            Encounter encounter = encounters.get(trial);
            double start = encounter.frame().positions().get(encounter.particle(), 0);
            double duration =
                    steps.duration(Objects.requireNonNull(sources.get(encounter.frame())), encounter.particle());
            labels[trial] = steps.columns()
                    .scale()
                    .standardise(start + duration * encounter.frame().next().get(encounter.particle(), 0));
            positions.place(learned.leftOut(encounter, 0).rescale(start, duration), new int[] {trial});
        }
        return new LawOutcome(
                learned,
                encounters.size(),
                (double) inside / encounters.size(),
                Double.isNaN(radius) && considered < all && inside > 0.9 * considered,
                new HeldOut(
                        labels,
                        Vectors.filled(trials, 1),
                        List.of(LatentEstimate.of(steps.columns().standardise(positions)))));
    }
}
