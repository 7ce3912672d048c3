package io.copse.partitioning.kalman;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.partitioning.series.LocalCalendar;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Reads the times that a log leaves out as rows whose label is zero.
 *
 * @param step between times; 0 if absent times stay gaps
 * @param months the same in months, if the calendar's are what is counted
 * @param label zero, standardised
 */
record Absences(double step, int months, double label) implements Serializable {
    static final Absences GAPS = new Absences(0, 0, 0);
    private static final double DAY = Unit.DAY.seconds();
    /** More than public holidays explain. */
    private static final double NOTABLE_SHARE = 0.05;

    private static final int MOST_ABSENT_PER_ROW = 1000;

    static Absences asZeros(Survey survey, TrainingTable table, SeriesColumns columns) {
        double label = table.labelScale().standardise(0);
        if (survey.grid() == 0) {
            return new Absences(columns.defaultStep(), 0, label);
        }
        if (columns.calendar() && survey.leastGap() >= 28 * DAY && survey.grid() % (7 * DAY) != 0) {
            int months = (int) Math.round(survey.leastGap() / Unit.MONTH.seconds());
            return new Absences(months * Unit.MONTH.seconds(), months, label);
        }
        if (survey.grid() < 0 || survey.spans() / survey.grid() > (double) MOST_ABSENT_PER_ROW * survey.intervals()) {
            throw new InvalidInputException(
                    "The expert option absent=zero needs times on a regular grid, and those of column '"
                            + table.features().get(columns.time()).name()
                            + "' are on none. Sum the rows by day, or by another step, first.");
        }
        return new Absences(survey.grid(), 0, label);
    }

    /** Of days or weeks. A day of the week that never has a row is a closed one. */
    static void warn(Survey survey, TrainingTable table, SeriesColumns columns, Notes notes) {
        boolean daily = survey.grid() == DAY && survey.leastGap() == DAY;
        if (!columns.calendar()
                || !(daily || survey.grid() == 7 * DAY)
                || survey.leastLabel() < table.labelScale().standardise(0)) {
            return;
        }
        long steps = Math.round(survey.spans() / survey.grid());
        if (survey.intervals()
                < (1 - NOTABLE_SHARE) * steps * (daily ? Integer.bitCount(survey.weekdays()) / 7.0 : 1)) {
            notes.warn(String.format(
                    Locale.ROOT,
                    "%,d %s are absent between the first and last rows%s, beside %,d rows. They are read as unknown. If the label was 0 then, as in a log"
                            + " of sales, set the expert option absent=zero.",
                    steps - survey.intervals(),
                    daily ? "days" : "weeks",
                    columns.hasKey() ? " of the series" : "",
                    survey.rows()));
        }
    }

    static Absences read(BinaryReader in) {
        return new Absences(in.readDouble(), in.readInt(), in.readDouble());
    }

    void write(BinaryWriter out) {
        out.writeDouble(step);
        out.writeInt(months);
        out.writeDouble(label);
    }

    /**
     * An added row has the covariates of the row before it, and the mean weight.
     *
     * @param source one series by ascending clock time
     * @param after an earlier instant that had a row, or NaN
     * @param until the last instant that could have had one
     */
    Rows filled(Rows source, double after, double until, LocalCalendar calendar) {
        if (step == 0) {
            return source;
        }
        IntStream.Builder origins = IntStream.builder();
        DoubleStream.Builder added = DoubleStream.builder();
        double before = calendar.toClock(after);
        for (int row = 0; row <= source.count(); row++) {
            double next = row < source.count()
                    ? calendar.toClock(source.points().get(row, Sampling.TIME))
                    : calendar.toClock(until) + step;
            for (int steps = 1; later(before, steps) < next - step / 2; steps++) {
                double instant = calendar.toInstant(later(before, steps));
                // The clock skips an hour in spring.
                if (step >= DAY || calendar.toClock(instant) == later(before, steps)) {
                    origins.add(Math.max(0, row - 1));
                    added.add(instant);
                }
            }
            if (row < source.count()) {
                origins.add(row);
                added.add(Double.NaN);
            }
            before = next;
        }
        Rows filled = source.select(origins.build().toArray());
        double[] instants = added.build().toArray();
        double weight = Spread.of(source.weights()).mean();
        IntStream.range(0, instants.length)
                .filter(row -> !Double.isNaN(instants[row]))
                .forEach(row -> {
                    filled.points().set(row, Sampling.TIME, instants[row]);
                    filled.labels()[row] = label;
                    filled.weights()[row] = weight;
                });
        return filled;
    }

    private double later(double clock, int steps) {
        if (months == 0 || Double.isNaN(clock)) {
            return clock + steps * step;
        }
        LocalDate date = LocalDate.ofEpochDay((long) Math.floor(clock / DAY));
        LocalDate then = date.plusMonths((long) steps * months);
        return clock
                + DAY
                        * ((date.getDayOfMonth() == date.lengthOfMonth()
                                                ? then.withDayOfMonth(then.lengthOfMonth())
                                                : then)
                                        .toEpochDay()
                                - date.toEpochDay());
    }
}
