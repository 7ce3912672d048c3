package io.copse.kernels.drivers;

import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.forecast.Holidays;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The columns that depend on the time alone.
 *
 * @param dated whether a time is the seconds on a wall clock since 1970
 * @param step the usual gap between rows
 * @param span of all series together
 * @param cycles the seasons of a time that is not dated
 */
public record CalendarTerms(
        boolean dated, double step, double span, double[] cycles, Holidays holidays, List<DateRule> rules)
        implements Serializable {
    static final double DAY = Unit.DAY.seconds();
    static final double WEEK = Unit.WEEK.seconds();
    static final double YEAR = Unit.YEAR.seconds();
    private static final double MONTH = Unit.MONTH.seconds();
    private static final int MOST_SLOTS = 48;
    private static final int HARMONICS = 6;
    /** A profile takes so many of its cycles, and that of the year half as many. */
    private static final double LEAST_CYCLES = 3;
    /** About the year 9999. */
    private static final double LAST_TIME = 2.5e11;

    public static CalendarTerms of(boolean dated, double step, double span, List<Double> cycles, Holidays holidays) {
        return new CalendarTerms(
                dated, step, span, cycles.stream().mapToDouble(period -> period).toArray(), holidays, List.of());
    }

    static CalendarTerms read(BinaryReader in) {
        return new CalendarTerms(
                in.readBoolean(),
                in.readDouble(),
                in.readDouble(),
                in.readDoubles(),
                Holidays.read(in),
                Stream.generate(() -> DateRule.read(in))
                        .limit(in.readCount(Integer.BYTES))
                        .toList());
    }

    void write(BinaryWriter out) {
        out.writeBoolean(dated);
        out.writeDouble(step);
        out.writeDouble(span);
        out.writeDoubles(cycles);
        holidays.write(out);
        out.writeInt(rules.size());
        rules.forEach(rule -> rule.write(out));
    }

    CalendarTerms with(List<DateRule> found) {
        return new CalendarTerms(dated, step, span, cycles, holidays, found);
    }

    boolean hasHours() {
        return dated && step <= DAY / 2 && span >= LEAST_CYCLES * DAY;
    }

    boolean hasWeekdays() {
        return dated && step <= 2 * DAY && span >= LEAST_CYCLES * WEEK;
    }

    boolean hasYears() {
        return dated && step <= YEAR / 3 && span >= LEAST_CYCLES / 2 * YEAR;
    }

    /** Whether a row is short enough for a single date to show in it. */
    boolean hasDates() {
        return dated && step <= WEEK && span >= LEAST_CYCLES * MONTH;
    }

    /** The months of a row, or 0 if it is shorter. */
    int months() {
        return dated && step <= YEAR / 3 ? (int) (step / (28 * DAY)) : 0;
    }

    /** Of a row that is shorter than a month. */
    int days() {
        return (int) Math.max(1, Math.round(step / DAY));
    }

    /** The time over which a series' level is taken to stand still. */
    double blockLength(double usualSpan) {
        double longest = hasHours()
                ? 2 * WEEK
                : hasWeekdays()
                        ? 8 * WEEK
                        : months() > 0 ? Math.max(YEAR, 8 * step) : Math.max(13 * step, periodOf(Family.CYCLE));
        double shortest = step * Math.max(2, Math.min(4, Math.floor(usualSpan / step / 4)));
        return Math.max(shortest, Math.min(longest, usualSpan / 8));
    }

    static long dayOf(double time) {
        return (long) Math.floor(Math.max(-LAST_TIME, Math.min(LAST_TIME, time)) / DAY);
    }

    /** 0 for Monday. */
    static int weekdayOf(long day) {
        return Math.floorMod(day + 3, 7);
    }

    static double phase(double time, double period) {
        return time / period - Math.floor(time / period);
    }

    boolean isHoliday(long day) {
        return holidays.kindOn((int) day) >= 0;
    }

    /** @param holidayKinds all that there are, ascending */
    void write(double time, int[] holidayKinds, TermWriter out) {
        for (double period : cycles) {
            harmonics(Family.CYCLE, time, period, out);
        }
        long day = dayOf(time);
        boolean weekend = hasWeekdays() && weekdayOf(day) >= 5;
        if (hasHours()) {
            int slots = (int) Math.min(MOST_SLOTS, Math.round(DAY / step));
            int slot = (int) ((time - day * DAY) * slots / DAY + 1e-6) % slots;
            out.run(Family.DAY, TermWriter.CALENDAR, slots, slot, 1);
            out.run(Family.WEEKEND, TermWriter.CALENDAR, slots, weekend ? slot : -1, 1);
        }
        if (hasWeekdays()) {
            out.run(Family.WEEK, TermWriter.CALENDAR, 7, weekdayOf(day), 1);
        }
        if (months() > 0) {
            writeMonths(LocalDate.ofEpochDay(day), holidayKinds, out);
        } else if (dated && step < MONTH) {
            if (hasYears()) {
                harmonics(Family.YEAR, time, YEAR, out);
            }
            for (DateRule rule : rules) {
                boolean falls = rule.fallsIn(day, days());
                out.one(Family.DATES, TermWriter.CALENDAR, falls ? 1 : 0);
                out.one(Family.WEEKEND_DATES, TermWriter.CALENDAR, falls && weekend ? 1 : 0);
            }
            writeHolidays(day, days(), holidayKinds, out);
        }
    }

    /** A row stands for the month or the quarter that its date is in. */
    private void writeMonths(LocalDate date, int[] holidayKinds, TermWriter out) {
        int period = (date.getMonthValue() - 1) / months();
        LocalDate first = LocalDate.of(date.getYear(), 1 + period * months(), 1);
        long firstDay = first.toEpochDay();
        int days = (int) (first.plusMonths(months()).toEpochDay() - firstDay);
        long workingDays = LongStream.range(firstDay, firstDay + days)
                .filter(day -> weekdayOf(day) < 5)
                .count();
        out.run(Family.YEAR, TermWriter.CALENDAR, 12 / months(), hasYears() ? period : -1, 1);
        out.one(Family.MONTH_LENGTH, TermWriter.CALENDAR, period == 1 / months() && date.isLeapYear() ? 1 : 0);
        out.one(Family.WORKING_DAYS, TermWriter.CALENDAR, workingDays - days * 5 / 7.0);
        writeHolidays(firstDay, days, holidayKinds, out);
    }

    private void writeHolidays(long firstDay, int days, int[] kinds, TermWriter out) {
        if (kinds.length == 0) {
            return;
        }
        double[] each = new double[kinds.length];
        double[] any = new double[4];
        for (long day = firstDay; day < firstDay + days; day++) {
            if (isHoliday(day)) {
                each[Arrays.binarySearch(kinds, holidays.kindOn((int) day))]++;
                any[weekdayOf(day) < 5 ? 0 : 1]++;
            } else {
                any[2] += isHoliday(day + days) ? 1 : 0;
                any[3] += isHoliday(day - days) ? 1 : 0;
            }
        }
        Arrays.stream(any).forEach(count -> out.one(Family.HOLIDAYS, TermWriter.CALENDAR, count));
        Arrays.stream(each).forEach(count -> out.one(Family.EACH_HOLIDAY, TermWriter.CALENDAR, count));
    }

    private void harmonics(Family family, double time, double period, TermWriter out) {
        double angle = 2 * Math.PI * phase(time, period);
        for (int harmonic = 1; harmonic <= Math.min(HARMONICS, period / step / 2 + 0.01); harmonic++) {
            out.one(family, TermWriter.CALENDAR, Math.cos(harmonic * angle));
            out.one(family, TermWriter.CALENDAR, Math.sin(harmonic * angle));
        }
    }

    /** Of a family's longest season; 0 if it is none. */
    double periodOf(Family family) {
        return switch (family) {
            case DAY -> DAY;
            case WEEK, WEEKEND -> WEEK;
            case YEAR -> YEAR;
            case CYCLE -> Arrays.stream(cycles).max().orElse(0);
            default -> 0;
        };
    }
}
