package io.copse.partitioning.series;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The same moments of every week or day, such as working days or opening hours.
 *
 * @param offsets ascending, of the slots after the last row; the last is the cycle's length
 */
record WeeklySlots(double last, double[] offsets) implements Cadence {
    /** A change of the clocks spoils the longer windows. */
    private static final int[] WINDOWS = {12, 4, 2};

    private static final double LEAST_SHARE_IN_SLOTS = 0.97;
    private static final double LEAST_SHARE_FILLED = 0.75;

    /** From distinct ascending times, if they steadily leave out some moments of the cycle that their step would reach. */
    static Optional<Cadence> find(double[] times, double cycle) {
        double last = times[times.length - 1];
        for (int window : WINDOWS) {
            // Rows on a last day that is followed by a pause do not fill their last cycle.
            int cycles = (int) Math.min(window, (last - times[0]) / cycle + 0.5);
            Map<Double, Integer> counts = new TreeMap<>();
            Arrays.stream(times)
                    .filter(time -> last - time < cycles * cycle)
                    .forEach(time -> counts.merge(cycle - (last - time) % cycle, 1, Integer::sum));
            int rows = counts.values().stream().mapToInt(count -> count).sum();
            counts.values().removeIf(count -> count < Math.max(2, cycles / 3));
            int inSlots = counts.values().stream().mapToInt(count -> count).sum();
            double filled = (double) inSlots / Math.max(1, cycles * counts.size());
            if (counts.containsKey(cycle) && inSlots >= LEAST_SHARE_IN_SLOTS * rows && filled >= LEAST_SHARE_FILLED) {
                double[] offsets =
                        counts.keySet().stream().mapToDouble(offset -> offset).toArray();
                double finest = IntStream.range(0, offsets.length)
                        .mapToDouble(at -> offsets[at] - (at == 0 ? 0 : offsets[at - 1]))
                        .min()
                        .orElseThrow();
                double omitted = cycle / finest - offsets.length;
                double byChance = cycle / finest * cycles * Math.pow(1 - filled, cycles - 1);
                return omitted > 1e-6 && omitted > 3 * byChance
                        ? Optional.of(new WeeklySlots(last, offsets))
                        : Optional.empty();
            }
        }
        return Optional.empty();
    }

    @Override
    public double time(long ahead) {
        return last
                + (double) Math.floorDiv(ahead - 1, offsets.length) * offsets[offsets.length - 1]
                + offsets[Math.floorMod(ahead - 1, offsets.length)];
    }

    @Override
    public double meanStep() {
        return offsets[offsets.length - 1] / offsets.length;
    }
}
