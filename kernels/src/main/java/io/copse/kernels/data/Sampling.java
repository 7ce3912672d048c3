package io.copse.kernels.data;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * How a series is spread in time.
 *
 * @param gap the median gap between the latest distinct times; 1 if all times are tied
 * @param span from the first time to one gap after the last
 */
public record Sampling(double gap, double span) {
    /** The coordinate of a point that is its time. */
    public static final int TIME = 0;

    /** A thinned series keeps this many of its latest rows whole, because only neighbours tell noise from signal. */
    public static final int RECENT_ROWS = 2048;

    public static Sampling of(Rows rows) {
        double[] times = rows.points().column(TIME);
        double[] gaps = IntStream.iterate(times.length - 1, row -> row > 0, row -> row - 1)
                .mapToDouble(row -> times[row] - times[row - 1])
                .filter(gap -> gap > 0)
                .limit(RECENT_ROWS)
                .sorted()
                .toArray();
        double gap = gaps.length == 0 ? 1 : gaps[(gaps.length - 1) / 2];
        return new Sampling(gap, times[times.length - 1] - times[0] + gap);
    }

    /** At most {@code most} rows: the latest, and a random draw of the others. The labels play no part in the choice. */
    public static Rows thin(Rows rows, int most, long seed) {
        return rows.count() <= most ? rows : rows.select(thinned(rows.count(), most, seed));
    }

    /** The indices that {@link #thin} keeps of so many. */
    public static int[] thinned(int count, int most, long seed) {
        if (count <= most) {
            return Indices.range(count);
        }
        int recent = Math.min(RECENT_ROWS, most / 2);
        int[] kept = Arrays.copyOf(Indices.sample(count - recent, most - recent, new SplittableRandom(seed)), most);
        for (int fromEnd = 1; fromEnd <= recent; fromEnd++) {
            kept[most - fromEnd] = count - fromEnd;
        }
        return kept;
    }

    /** The gap, or the given value if all times are tied. */
    public double gapOr(double otherwise) {
        return span > gap ? gap : otherwise;
    }

    /** The most harmonics of a period that the gap can resolve. Months differ in length, hence the slack. */
    public int resolvedHarmonics(double period) {
        return (int) (1.05 * period / (2 * gap));
    }
}
