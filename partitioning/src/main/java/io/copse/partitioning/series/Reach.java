package io.copse.partitioning.series;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.stream.IntStream;

/** A length that the user wrote, measured from any time and not only from a series' last row. */
public final class Reach implements Serializable {
    /** Times that differ by less than this share of a step are the same. It covers a change of the clocks, and the ends of months. */
    public static final double SLACK = 0.1;

    private static final long serialVersionUID = 1L;

    private final Lead lead;
    private final boolean calendar;

    /** The subject names the length in a refusal. */
    public Reach(String text, String subject, boolean calendar) {
        lead = Lead.parse(text, subject, calendar);
        this.calendar = calendar;
    }

    public static Cadence cadenceOf(Forecaster.End end) {
        return end.cadence().own();
    }

    /** Of at least two ascending, distinct times. */
    public static Cadence cadenceOf(double[] times, boolean calendar) {
        double[] gaps = IntStream.range(1, times.length)
                .mapToDouble(row -> times[row] - times[row - 1])
                .sorted()
                .toArray();
        return new ForecastCalendar(
                        Rows.unweighted(new Points(times, times.length, 1), new double[times.length]),
                        0,
                        gaps[(gaps.length - 1) / 2],
                        calendar)
                .own();
    }

    /** The time that lies so many of these lengths before another. */
    public double before(double time, int lengths, Cadence cadence) {
        return lead.inSteps()
                ? cadence.time(cadence.stepsTo(time) - lengths * (long) lead.length())
                : moved(time, -lengths);
    }

    /** How many steps a time lies after an origin, or 0 if that is beyond this length. The first step always counts. */
    public long stepsWithin(double origin, double time, Cadence cadence) {
        double slack = SLACK * cadence.meanStep();
        long nearest = cadence.stepsTo(origin);
        long steps =
                Math.max(1, cadence.stepsTo(time) - (cadence.time(nearest) > origin + slack ? nearest - 1 : nearest));
        return steps == 1 || (lead.inSteps() ? steps <= lead.length() : time <= moved(origin, 1) + slack) ? steps : 0;
    }

    private double moved(double time, int lengths) {
        double evenly = time + lengths * lead.length();
        if (!calendar
                || lead.months() == 0
                || !(Math.abs(evenly) < LocalDateTime.MAX.toEpochSecond(ZoneOffset.UTC) / 2.0)) {
            return evenly;
        }
        return (double) LocalDateTime.ofEpochSecond((long) Math.floor(time), 0, ZoneOffset.UTC)
                        .plusMonths((long) lengths * lead.months())
                        .toEpochSecond(ZoneOffset.UTC)
                + (time - Math.floor(time));
    }
}
