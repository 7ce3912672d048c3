package io.copse.partitioning.series;

import io.copse.kernels.covariance.Quantity;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Days that follow a rule in every month, or in every few: the 15th, the last working day, the second Tuesday, or several such.
 *
 * @param rules in their order within a month
 * @param lastRule which of them gave the last row
 */
record MonthlyDays(LocalDateTime last, int months, List<DayRule> rules, int lastRule) implements Cadence {
    static final double MONTH = Quantity.Unit.MONTH.seconds();
    private static final int MOST_ROWS = 36;

    /** A public holiday moves a working day now and then. */
    private static final double LEAST_SHARE_MATCHED = 0.75;

    private static final List<DayRule> ALL = Arrays.stream(DayKind.values())
            .flatMap(kind -> IntStream.range(0, kind.choices).mapToObj(choice -> new DayRule(kind, choice)))
            .toList();

    /** The plainest first, as that wins a tie. */
    enum DayKind {
        FROM_END(7),
        OF_MONTH(31),
        WORKING_FROM_END(5),
        WORKING(10),
        LAST_WEEKDAY(7),
        NTH_WEEKDAY(28),
        ROLLED_BACK(31),
        ROLLED_ON(31);

        final int choices;

        DayKind(int choices) {
            this.choices = choices;
        }
    }

    record DayRule(DayKind kind, int choice) implements Serializable {
        LocalDate in(YearMonth month) {
            LocalDate numbered = month.atDay(Math.min(choice + 1, month.lengthOfMonth()));
            DayOfWeek weekday = DayOfWeek.of(choice % 7 + 1);
            return switch (kind) {
                case FROM_END -> month.atEndOfMonth().minusDays(choice);
                case OF_MONTH -> numbered;
                case WORKING_FROM_END -> working(month.atEndOfMonth(), -1, choice);
                case WORKING -> working(month.atDay(1), 1, choice);
                case LAST_WEEKDAY -> numbered.with(TemporalAdjusters.lastInMonth(weekday));
                case NTH_WEEKDAY -> numbered.with(TemporalAdjusters.dayOfWeekInMonth(choice / 7 + 1, weekday));
                case ROLLED_BACK -> working(numbered, -1, 0);
                case ROLLED_ON -> working(numbered, 1, 0);
            };
        }

        private static LocalDate working(LocalDate from, int direction, int skipped) {
            return Stream.iterate(from, day -> day.plusDays(direction))
                    .filter(day -> day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0)
                    .skip(skipped)
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** From distinct ascending times, if one or two rules a month explain them. */
    static Optional<Cadence> find(double[] times, double step) {
        List<LocalDateTime> latest = latest(times);
        LocalDateTime last = latest.get(latest.size() - 1);
        if (step > 0.85 * MONTH) {
            int months = (int) Math.round(step / MONTH);
            return Math.abs(step / MONTH - months) > 0.25
                    ? Optional.empty()
                    : rule(latest).map(rule -> new MonthlyDays(last, months, List.of(rule), 0));
        }
        // Twice a month: the last row's day, and the other.
        List<List<LocalDateTime>> turns = IntStream.range(0, 2)
                .mapToObj(turn -> IntStream.range(0, latest.size())
                        .filter(row -> (latest.size() - 1 - row) % 2 == turn)
                        .mapToObj(latest::get)
                        .toList())
                .toList();
        if (step < 0.35 * MONTH || step > 0.6 * MONTH || latest.size() < 4) {
            return Optional.empty();
        }
        int lastRule = YearMonth.from(latest.get(latest.size() - 2)).equals(YearMonth.from(last)) ? 1 : 0;
        return rule(turns.get(lastRule))
                .flatMap(first -> rule(turns.get(1 - lastRule))
                        .map(second -> new MonthlyDays(last, 1, List.of(first, second), lastRule)));
    }

    /** Every so many months, on the day that the series' own rule gives, or else on that of its last row. */
    static Cadence every(int months, Cadence own) {
        if (own instanceof MonthlyDays monthly) {
            return new MonthlyDays(monthly.last, months, List.of(monthly.rules.get(monthly.lastRule)), 0);
        }
        LocalDateTime last = clock(own.time(0));
        return new MonthlyDays(last, months, List.of(new DayRule(DayKind.OF_MONTH, last.getDayOfMonth() - 1)), 0);
    }

    @Override
    public double time(long ahead) {
        YearMonth month = YearMonth.from(last).plusMonths(months * Math.floorDiv(lastRule + ahead, rules.size()));
        LocalDate day = ahead == 0
                ? last.toLocalDate()
                : rules.get(Math.floorMod(lastRule + ahead, rules.size())).in(month);
        return (double) day.atTime(last.toLocalTime()).toEpochSecond(ZoneOffset.UTC);
    }

    @Override
    public double meanStep() {
        return months * MONTH / rules.size();
    }

    private static Optional<DayRule> rule(List<LocalDateTime> days) {
        DayRule best = ALL.get(0);
        long most = 0;
        for (int at = 0; at < ALL.size() && most < days.size(); at++) {
            DayRule rule = ALL.get(at);
            long matched = days.stream()
                    .filter(day -> rule.in(YearMonth.from(day)).equals(day.toLocalDate()))
                    .count();
            // A few days agree with a count from the month's end by chance, unless it is the very end.
            if (matched > most
                    && (rule.kind != DayKind.FROM_END
                            || rule.choice == 0
                            || days.stream()
                                            .map(LocalDateTime::getDayOfMonth)
                                            .distinct()
                                            .count()
                                    > 1)) {
                best = rule;
                most = matched;
            }
        }
        return most >= LEAST_SHARE_MATCHED * days.size() ? Optional.of(best) : Optional.empty();
    }

    private static List<LocalDateTime> latest(double[] times) {
        return Arrays.stream(times, Math.max(0, times.length - MOST_ROWS), times.length)
                .mapToObj(MonthlyDays::clock)
                .toList();
    }

    private static LocalDateTime clock(double time) {
        return LocalDateTime.ofEpochSecond(Math.round(time), 0, ZoneOffset.UTC);
    }
}
