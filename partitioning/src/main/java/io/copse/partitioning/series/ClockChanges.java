package io.copse.partitioning.series;

import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.TreeSet;

/**
 * Carries a rhythm of clock times across the hours that the clock skips or repeats.
 *
 * @param rows the ascending clock times of a series' latest rows, with any repeats
 */
record ClockChanges(LocalCalendar local, double[] rows) {
    private static final double HOUR = Quantity.Unit.HOUR.seconds();
    private static final double DAY = Quantity.Unit.DAY.seconds();

    /** The ascending instants of so many steps, or for a horizon in days or longer, those until the clock shows the last step. */
    double[] instants(Cadence cadence, long steps, Lead horizon) {
        double last = lastInstant();
        double step = cadence.meanStep();
        if (cadence instanceof Cadence.Even && keepsElapsedTime(step)) {
            boolean byClock = step <= HOUR && horizon.quantity().unit().seconds() >= DAY;
            long count = byClock ? Math.round((local.toInstant(cadence.time(steps)) - last) / step) : steps;
            return Vectors.of((int) Math.max(1, count), ahead -> last + (ahead + 1) * step);
        }
        TreeSet<Double> found = new TreeSet<>();
        long wanted = horizon.inSteps() ? steps : 1;
        long first = 1;
        // Slots that the rows have passed may come again.
        while (local.instantsAt(cadence.time(first - 1)).length > 1) {
            first--;
        }
        for (long ahead = first;
                ahead <= steps || found.size() < wanted || local.toInstant(cadence.time(ahead)) < found.last();
                ahead++) {
            double clock = cadence.time(ahead);
            // A slot among hours goes and comes with its hour. Any other happens once a day.
            boolean hourly = Math.min(clock - cadence.time(ahead - 1), cadence.time(ahead + 1) - clock) <= HOUR;
            Arrays.stream(hourly ? local.instantsAt(clock) : new double[] {local.toInstant(clock)})
                    .filter(instant -> instant > last)
                    .forEach(found::add);
        }
        return found.stream()
                .limit(horizon.inSteps() ? steps : found.size())
                .mapToDouble(instant -> instant)
                .toArray();
    }

    /** Longer steps stay at their hours of the clock, unless the rows left those when it last changed. */
    private boolean keepsElapsedTime(double step) {
        if (step <= HOUR || (DAY % step != 0 && step % DAY != 0)) {
            return true;
        }
        double later = offsetAt(rows.length - 1);
        for (int row = rows.length - 2; row >= 0; row--) {
            if (offsetAt(row) != later) {
                double gap = rows[row + 1] - rows[row];
                return gap % step != 0 && (gap - later + offsetAt(row)) % step == 0;
            }
        }
        return false;
    }

    private double offsetAt(int row) {
        return rows[row] - local.toInstant(rows[row]);
    }

    /** The rows have reached the second pass of a repeated hour where it holds more of them than the time before it. */
    private double lastInstant() {
        int first = rows.length;
        while (first > 0
                && local.instantsAt(rows[first - 1]).length > 1
                && rows[rows.length - 1] - rows[first - 1] < DAY) {
            first--;
        }
        int usual = first == 0 ? 1 : repeats(first - 1);
        for (int row = rows.length - 1; row >= first; row--) {
            if (repeats(row) > usual) {
                return local.instantsAt(rows[row])[1];
            }
        }
        return local.toInstant(rows[rows.length - 1]);
    }

    /** Of a row's time, up to that row. */
    private int repeats(int row) {
        int first = row;
        while (first > 0 && rows[first - 1] == rows[row]) {
            first--;
        }
        return row - first + 1;
    }
}
