package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Finds the rhythm of a series, and carries it on. */
public final class ForecastCalendar {
    private static final int MOST_STEPS = 100_000;
    private static final int MOST_ROWS_READ = 32_768;
    private static final double DAY = Quantity.Unit.DAY.seconds();
    private static final double WEEK = Quantity.Unit.WEEK.seconds();

    /** Later years have five digits, which neither ISO dates nor SQL allow. */
    private static final long END_OF_CALENDAR =
            LocalDateTime.of(10_000, 1, 1, 0, 0).toEpochSecond(ZoneOffset.UTC);

    /** A horizon that falls short of a step by less than this share of it still includes the step. */
    private static final double SLACK = 1e-6;

    private final double[] latest;
    private final Cadence own;
    private final boolean calendar;

    /** The rows' times count from the origin. */
    public ForecastCalendar(Rows rows, double origin, double ownStep, boolean calendar) {
        this.calendar = calendar;
        latest = IntStream.range(Math.max(0, rows.count() - MOST_ROWS_READ), rows.count())
                .mapToDouble(row -> origin + rows.points().get(row, Sampling.TIME))
                .toArray();
        double[] times = Arrays.stream(latest).distinct().toArray();
        Cadence even = new Cadence.Even(times[times.length - 1], ownStep);
        own = calendar && Math.abs(even.time(0)) < END_OF_CALENDAR
                ? byCalendar(times, ownStep).orElse(even)
                : even;
    }

    Cadence own() {
        return own;
    }

    /** The steps in the season by which forecasts of such a series are usually judged: a day, a week or a year. */
    int usualSeason(List<Double> periods) {
        double step = own.meanStep();
        double period = !calendar
                ? periods.stream().findFirst().orElse(step)
                : own instanceof WeeklySlots slots
                        ? slots.offsets()[slots.offsets().length - 1]
                        : step < DAY ? DAY : step < WEEK ? WEEK : Quantity.Unit.YEAR.seconds();
        return (int) Math.max(1, Math.min(MOST_ROWS_READ, Math.round(period / step)));
    }

    /** At least one instant after the last row. Without a step, the series keeps its own rhythm, which is in clock times. */
    double[] times(Lead horizon, Optional<Lead> step, LocalCalendar local) {
        Cadence cadence = step.map(asked -> calendar && asked.months() > 0
                        ? MonthlyDays.every(asked.months(), own)
                        : new Cadence.Even(own.time(0), asked.length()))
                .orElse(own);
        double length = horizon.inSteps() ? horizon.length() * cadence.meanStep() : horizon.length();
        requireReachable(own.time(0) + Math.max(length, cadence.meanStep()));
        if (length / cadence.meanStep() > MOST_STEPS * (1 + SLACK)) {
            throw new InvalidInputException("The horizon is " + Math.round(length / cadence.meanStep())
                    + " steps of a series, and the limit is " + MOST_STEPS
                    + ". Shorten it or give a longer step. On a numeric time column, units such as d count seconds.");
        }
        long steps = (long) horizon.length();
        if (!horizon.inSteps()) {
            // Months differ in length, so a horizon in days reaches a date that is a little beyond it.
            double end = cadence instanceof MonthlyDays monthly
                    ? own.time(0)
                            + length
                            + MonthlyDays.MONTH / 2 / monthly.rules().size()
                    : calendar && horizon.countsMonths()
                            ? MonthlyDays.every(horizon.months(), own).time(1)
                            : own.time(0) + length;
            steps = cadence instanceof Cadence.Even && !(calendar && horizon.countsMonths())
                    ? (long) (length / cadence.meanStep() + SLACK)
                    : lastStepUpTo(cadence, end);
        }
        DoubleStream times = local.zone().equals(ZoneOffset.UTC)
                ? LongStream.rangeClosed(1, Math.max(1, steps)).mapToDouble(cadence::time)
                : Arrays.stream(new ClockChanges(local, latest).instants(cadence, Math.max(1, steps), horizon));
        return times.map(this::requireReachable).toArray();
    }

    private static long lastStepUpTo(Cadence cadence, double end) {
        long nearest = cadence.stepsTo(end);
        return cadence.time(nearest) > end + SLACK * cadence.meanStep() ? nearest - 1 : nearest;
    }

    private static Optional<Cadence> byCalendar(double[] times, double step) {
        // Every fourth Tuesday is, for a while, also the second of its month.
        boolean wholeWeeks = times.length > 2
                && step % WEEK == 0
                && IntStream.range(1, times.length).allMatch(row -> (times[row] - times[row - 1]) % step == 0);
        return wholeWeeks || step < 1
                ? Optional.empty()
                : step > WEEK
                        ? MonthlyDays.find(times, step)
                        : WeeklySlots.find(times, WEEK)
                                .or(() -> times[times.length - 1] - times[0] < 2 * WEEK
                                        ? WeeklySlots.find(times, DAY)
                                        : Optional.empty());
    }

    private double requireReachable(double time) {
        if (calendar ? !(time < END_OF_CALENDAR) : !Double.isFinite(time)) {
            throw new InvalidInputException(
                    "The forecast would go beyond " + (calendar ? "the year 9999" : "the largest number")
                            + ", which is the limit. Shorten the horizon or the step.");
        }
        return time;
    }
}
