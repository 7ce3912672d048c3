package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The rows that the kernel of a {@link BudgetSmoother} is learned on. A window has so few places that each is a site, which
 * makes its likelihood exact. Their reach goes from the whole field down to nearest neighbours, so every scale shows.
 */
public final class BudgetWindows {
    private static final int ROWS_EACH = 1000;
    private static final int LEAST_TIMES = 32;
    private static final int ROWS_IN_ALL = 8000;
    private static final int MOST_WINDOWS = 128;

    /** How many reaches the windows take turns at. */
    private static final int REACHES = 4;

    /** One window in so many takes its times from the whole span, to show long lengths. */
    private static final int SPREAD_EVERY = 3;

    private BudgetWindows() {}

    public static List<FieldLearner.Window> of(SiteReadings readings, int placesEach, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int length = readings.timesHolding(ROWS_EACH, LEAST_TIMES);
        List<FieldLearner.Window> windows = new ArrayList<>();
        int wanted = Math.min(ROWS_IN_ALL, readings.rows().count());
        while (wanted > 0 && windows.size() < MOST_WINDOWS) {
            int first = random.nextInt(readings.times() - length + 1);
            IntStream times = windows.size() % SPREAD_EVERY == SPREAD_EVERY - 1
                    ? Arrays.stream(Indices.sample(readings.times(), length, random))
                    : IntStream.range(first, first + length);
            int[] rows = times.flatMap(time -> Arrays.stream(readings.at(time))).toArray();
            int[] sites = choose(readings, rows, placesEach, windows.size() % REACHES / (REACHES - 1.0), random);
            int[] kept = Arrays.stream(rows)
                    .filter(row -> Arrays.binarySearch(sites, readings.siteOf()[row]) >= 0)
                    .toArray();
            // Thinning, unlike a cut, keeps all the times of a window whose places are read many times at once.
            int[] thinned = Indices.select(kept, Indices.sample(kept.length, ROWS_EACH, random));
            windows.add(new FieldLearner.Window(
                    readings.sites().select(sites), readings.rows().select(thinned)));
            wanted -= thinned.length;
        }
        return windows;
    }

    /** Some of the rows' sites, ascending: from all of them at a closeness of 0, and the nearest to one of them at 1. */
    private static int[] choose(
            SiteReadings readings, int[] rows, int most, double closeness, SplittableRandom random) {
        int[] read = Arrays.stream(rows)
                .map(row -> readings.siteOf()[row])
                .sorted()
                .distinct()
                .toArray();
        if (read.length <= most) {
            return read;
        }
        Points places = readings.sites().select(read);
        double[] extents = Vectors.plus(places.greatest(), -1, places.least());
        int centre = random.nextInt(read.length);
        double[] distances = Vectors.of(
                read.length,
                place -> IntStream.range(0, extents.length)
                        .filter(axis -> extents[axis] > 0)
                        .mapToDouble(axis ->
                                Math.pow((places.get(place, axis) - places.get(centre, axis)) / extents[axis], 2))
                        .sum());
        int[] nearest = Indices.ascending(distances);
        int reach = (int) Math.round(most * Math.pow((double) read.length / most, 1 - closeness));
        return Arrays.stream(Indices.sample(reach, most, random))
                .map(at -> read[nearest[at]])
                .sorted()
                .toArray();
    }
}
