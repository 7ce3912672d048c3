package io.copse.partitioning.specialist.interactions;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.interactions.ParticleFrame;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns positions into velocities.
 *
 * @param usualGap the encoded time between frames
 */
record TrackSteps(TrackColumns columns, double usualGap) implements Serializable {
    /** A step of so many times the usual gap has skipped a frame. */
    static final double SKIPPING = 1.5;

    /** Of whole tracks in order: the median gap, or NaN, and the first particle and time that occur twice, or NaN. */
    record TrackSurvey(long rows, double medianGap, double repeatedParticle, double repeatedTime)
            implements Serializable {
        static TrackSurvey of(Sightings tracks) {
            int[] followers = IntStream.range(1, tracks.count())
                    .filter(row -> tracks.particle(row) == tracks.particle(row - 1))
                    .toArray();
            double[] gaps = Arrays.stream(followers)
                    .mapToDouble(row -> tracks.time(row) - tracks.time(row - 1))
                    .toArray();
            int repeated = IntStream.range(0, gaps.length)
                    .filter(at -> gaps[at] == 0)
                    .map(at -> followers[at])
                    .findFirst()
                    .orElse(-1);
            return new TrackSurvey(
                    tracks.count(),
                    median(gaps),
                    repeated < 0 ? Double.NaN : tracks.particle(repeated),
                    repeated < 0 ? Double.NaN : tracks.time(repeated));
        }
    }

    /** Checks the tracks, and finds their gap. */
    static TrackSteps survey(Distributed<Sightings> tracks, TrackColumns columns, TrainingTable table) {
        List<TrackSurvey> surveys = tracks.collect("Following the tracks", TrackSurvey::of);
        table.requireSameRows(surveys.stream().mapToLong(TrackSurvey::rows).sum());
        Feature particle = table.features().get(columns.particle());
        Feature time = table.features().get(columns.time());
        for (TrackSurvey survey : surveys) {
            if (!Double.isNaN(survey.repeatedParticle)) {
                throw new InvalidInputException("Particle '" + particle.text(survey.repeatedParticle) + "' of column '"
                        + particle.name() + "' has several rows where '" + time.name() + "' is "
                        + time.text(survey.repeatedTime) + ". Keep one, or give each particle a name of its own.");
            }
        }
        return new TrackSteps(
                columns,
                median(surveys.stream()
                        .mapToDouble(TrackSurvey::medianGap)
                        .filter(Double::isFinite)
                        .toArray()));
    }

    private static double median(double[] values) {
        return Arrays.stream(values)
                .sorted()
                .skip(Math.max(0, values.length - 1) / 2)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** From whole tracks in order. The values are the position, the velocity before and after, and the gap to the next row. */
    Sightings differentiate(Sightings tracks) {
        int axes = columns.axes();
        Sightings moving = tracks.blank(3 * axes + 1);
        for (int row = 0; row < tracks.count(); row++) {
            for (int axis = 0; axis < axes; axis++) {
                moving.set(row, axis, tracks.value(row, axis));
            }
            if (row > 0 && tracks.particle(row) == tracks.particle(row - 1)) {
                double gap = tracks.time(row) - tracks.time(row - 1);
                boolean teaches = gap < SKIPPING * usualGap
                        && (row < 2
                                || tracks.particle(row) != tracks.particle(row - 2)
                                || tracks.time(row - 1) - tracks.time(row - 2) < SKIPPING * usualGap);
                moving.set(row - 1, 3 * axes, gap);
                for (int axis = 0; axis < axes; axis++) {
                    double velocity =
                            (tracks.value(row, axis) - tracks.value(row - 1, axis)) / gap * columns.timeUnit();
                    moving.set(row, axes + axis, velocity);
                    moving.set(row - 1, 2 * axes + axis, teaches ? velocity : Double.NaN);
                }
            }
        }
        return moving;
    }

    /** From what {@link #differentiate} gave for one time. */
    ParticleFrame frame(Sightings moving) {
        return new ParticleFrame(vectors(moving, 0), vectors(moving, 1), vectors(moving, 2));
    }

    /** How long a particle's next step lasts, in the unit that velocities are per. */
    double duration(Sightings moving, int row) {
        return moving.value(row, 3 * columns.axes()) / columns.timeUnit();
    }

    private Points vectors(Sightings moving, int which) {
        int first = Sightings.VALUES + which * columns.axes();
        return moving.rows()
                .columns(IntStream.range(first, first + columns.axes()).toArray());
    }
}
