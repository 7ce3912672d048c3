package io.copse.partitioning.methods.series;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.StateSpaceModel;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.stream.IntStream;

/** Carries on the rhythm of a series: by its median gap, or by calendar months if that is how its dates go. */
public final class ForecastCalendar {
    private static final int MOST_STEPS = 100_000;
    private static final double MONTH = Unit.YEAR.seconds() / 12;
    private static final double SHORTEST_MONTH = 28 * Unit.DAY.seconds();
    private static final int ROWS_TO_TELL_MONTHS = 12;

    /** Later years have five digits, which neither ISO dates nor SQL allow. */
    private static final long END_OF_CALENDAR =
            LocalDateTime.of(10_000, 1, 1, 0, 0).toEpochSecond(ZoneOffset.UTC);

    /** A horizon that falls short of a step by less than this share of it still includes the step. */
    private static final double SLACK = 1e-6;

    private final Rows rows;
    private final double origin;
    private final double ownStep;
    private final boolean calendar;

    public ForecastCalendar(Rows rows, double origin, double ownStep, boolean calendar) {
        this.rows = rows;
        this.origin = origin;
        this.ownStep = ownStep;
        this.calendar = calendar;
    }

    /** At least one time after the last row. A step of 0 asks for the series' own. */
    double[] times(double horizon, double askedStep) {
        int lastRow = rows.count() - 1;
        double step = askedStep > 0 ? askedStep : ownStep;
        requireReachable(time(lastRow) + Math.max(horizon, step));
        if (askedStep == 0 && calendar && step >= SHORTEST_MONTH) {
            List<LocalDateTime> latest = IntStream.rangeClosed(Math.max(0, lastRow - ROWS_TO_TELL_MONTHS), lastRow)
                    .mapToObj(row -> LocalDateTime.ofEpochSecond(Math.round(time(row)), 0, ZoneOffset.UTC))
                    .toList();
            LocalDateTime last = latest.get(latest.size() - 1);
            boolean monthEnds = latest.stream().allMatch(day -> day.equals(monthEnd(day)));
            if (monthEnds || latest.stream().allMatch(day -> day.getDayOfMonth() == last.getDayOfMonth())) {
                long months = Math.round(step / MONTH);
                return IntStream.rangeClosed(1, steps(horizon + MONTH / 2, months * MONTH))
                        .mapToObj(ahead -> last.plusMonths(ahead * months))
                        .mapToDouble(day -> (double) (monthEnds ? monthEnd(day) : day).toEpochSecond(ZoneOffset.UTC))
                        .map(this::requireReachable)
                        .toArray();
            }
        }
        return IntStream.rangeClosed(1, steps(horizon, step))
                .mapToDouble(ahead -> time(lastRow) + ahead * step)
                .toArray();
    }

    private double requireReachable(double time) {
        if (calendar ? !(time < END_OF_CALENDAR) : !Double.isFinite(time)) {
            throw new InvalidInputException(
                    "The forecast would go beyond " + (calendar ? "the year 9999" : "the largest number")
                            + ", which is the limit. Shorten the horizon or the step.");
        }
        return time;
    }

    private double time(int row) {
        return origin + rows.points().get(row, StateSpaceModel.TIME);
    }

    private static LocalDateTime monthEnd(LocalDateTime day) {
        return day.with(TemporalAdjusters.lastDayOfMonth());
    }

    private static int steps(double horizon, double step) {
        if (horizon / step > MOST_STEPS) {
            throw new InvalidInputException("The horizon is " + Math.round(horizon / step)
                    + " steps of a series, and the"
                    + " limit is " + MOST_STEPS + ". Shorten it or give a longer step. On a numeric time column, units"
                    + " such as d count seconds.");
        }
        return Math.max(1, (int) (horizon / step + SLACK));
    }
}
