package io.copse.partitioning.specialist.epidemic;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.epidemic.RegionCounts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Makes daily counts of a region's rows. Days without a value get one by interpolation.
 *
 * @param positivity its feature, or -1
 */
record RegionReader(EpidemicHead head, int cases, int population, int positivity) implements Serializable {
    /** A region's first day is that of this many cases. */
    private static final int FIRST_CASES = 5;

    private static final int MOST_DAYS = 1500;
    private static final double LEAST_POSITIVITY = 1e-3;

    /** A region from its first day on, or else what is wrong with it. */
    record RegionDays(double origin, Optional<RegionCounts> counts, String fault) {
        static RegionDays unusable(String fault) {
            return new RegionDays(0, Optional.empty(), fault);
        }
    }

    RegionDays read(Rows rows) {
        double[] times = rows.points().column(head.columns().time());
        double[] totals = rows.points().column(cases);
        int first = IntStream.range(0, times.length)
                .filter(row -> totals[row] >= FIRST_CASES)
                .findFirst()
                .orElse(times.length - 1);
        double[] days = Vectors.of(times.length, row -> head.daysBetween(times[first], times[row]));
        double count = days[days.length - 1] + 1;
        if (count < RegionCounts.LEAST_DAYS || count > MOST_DAYS) {
            return RegionDays.unusable(String.format(
                    Locale.ROOT,
                    "has %,.0f days from its fifth case on, and needs %d to %,d",
                    count,
                    RegionCounts.LEAST_DAYS,
                    MOST_DAYS));
        }
        double[] deaths = Arrays.stream(rows.labels())
                .map(head.scale()::restore)
                .map(RegionReader::withoutRounding)
                .toArray();
        double[] shares = positivity < 0
                ? Vectors.filled(times.length, 1)
                : Arrays.stream(rows.points().column(positivity))
                        .map(share -> Math.max(LEAST_POSITIVITY, share))
                        .toArray();
        RegionCounts counts = new RegionCounts(
                rows.points().greatest()[population],
                daily(days, totals, (int) count, 0),
                daily(days, deaths, (int) count, 0),
                daily(days, shares, (int) count, 1));
        String fault = IntStream.range(1, days.length).anyMatch(row -> days[row] == days[row - 1])
                ? "has two rows on one day; keep one"
                : !isCumulative(counts.cases()) || !isCumulative(counts.deaths())
                        ? "has cases or deaths that often fall; give running totals"
                        : !(counts.population()
                                        > Math.max(
                                                counts.cases()[counts.days() - 1], counts.deaths()[counts.days() - 1]))
                                ? "has no population above its cases and deaths; correct it"
                                : "";
        return fault.isEmpty() ? new RegionDays(times[first], Optional.of(counts), "") : RegionDays.unusable(fault);
    }

    /** A whole number that was standardised and restored. */
    private static double withoutRounding(double total) {
        return Math.abs(total - Math.rint(total)) < 1e-7 ? Math.rint(total) + 0.0 : total;
    }

    /** A total may be corrected downwards now and then. */
    private static boolean isCumulative(double[] totals) {
        return totals[0] > -0.5
                && IntStream.range(1, totals.length)
                                .filter(day -> totals[day] < totals[day - 1] - 0.5)
                                .count()
                        <= totals.length / 10;
    }

    private static double[] daily(double[] days, double[] values, int count, double otherwise) {
        TreeMap<Double, Double> known = new TreeMap<>();
        IntStream.range(0, days.length)
                .filter(row -> !Double.isNaN(values[row]))
                .forEach(row -> known.put(days[row] + 0.0, values[row]));
        return Vectors.of(count, day -> {
            Map.Entry<Double, Double> before = known.floorEntry((double) day);
            Map.Entry<Double, Double> after = known.higherEntry((double) day);
            if (before == null || after == null) {
                return before != null ? before.getValue() : after != null ? after.getValue() : otherwise;
            }
            return before.getValue()
                    + (after.getValue() - before.getValue())
                            * (day - before.getKey())
                            / (after.getKey() - before.getKey());
        });
    }
}
