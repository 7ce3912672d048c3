package io.copse.planning;

import io.copse.InvalidInputException;
import io.copse.kernels.forecast.Holidays;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.series.Cadence;
import io.copse.partitioning.series.CalendarChoice;
import io.copse.partitioning.series.LocalCalendar;
import io.copse.partitioning.series.Reach;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Premises;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.KeyText;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import io.copse.scorer.Origins;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds the origins of a backtest among a table's times. */
final class OriginTimes {
    private static final int MOST_ORIGINS = 1000;

    /** The latest times of a series that show its rhythm. */
    private static final int MOST_TIMES = 32_768;

    private final Columns columns;
    private final Distributed<RawBlock> blocks;
    private final int position;
    private final Feature time;
    private final LocalCalendar calendar;
    private final double first;
    private final double last;

    OriginTimes(Columns columns, Distributed<RawBlock> blocks, int position, Premises premises) {
        calendar = new LocalCalendar(
                CalendarChoice.settle(premises, columns, new Notes()).zone(), Holidays.NONE);
        this.columns = columns;
        this.blocks = blocks;
        this.position = position;
        time = columns.features().get(position);
        double[] ends = blocks.reduce(
                "Reading times",
                new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY},
                block -> {
                    DoubleSummaryStatistics times = Arrays.stream(
                                    block.rows().points().column(position))
                            .summaryStatistics();
                    return new double[] {times.getMin(), times.getMax()};
                },
                (one, other) -> new double[] {Math.min(one[0], other[0]), Math.max(one[1], other[1])});
        first = ends[0];
        last = ends[1];
    }

    /** Refuses a request that no table could meet. */
    static void requireSound(Origins origins) {
        int count =
                origins.times().isEmpty() ? origins.count() : origins.times().size();
        if (count < 1 || count > MOST_ORIGINS) {
            throw new InvalidInputException("The backtest has " + count + " origins; give 1 to " + MOST_ORIGINS + ".");
        }
        if (!origins.times().isEmpty() && !origins.spacing().isEmpty()) {
            throw new InvalidInputException(
                    "The origins are listed, and also a time between them is given. Leave out one of the two.");
        }
        SamplePaths.probability("The level", origins.level());
    }

    /** Ascending and distinct. Each has rows on both sides. */
    double[] of(Origins origins, Reach horizon) {
        if (!origins.times().isEmpty()) {
            return origins.times().stream()
                    .mapToDouble(text -> requireInside(parse(text), "The origin " + text, "Choose another."))
                    .sorted()
                    .distinct()
                    .toArray();
        }
        Reach spacing = origins.spacing().isEmpty()
                ? horizon
                : new Reach(origins.spacing(), "The time between origins", time.isTime());
        double[] times = latest(Arrays.stream(timesOfLongestSeries()).map(calendar::toClock));
        if (times.length < 2) {
            throw new InvalidInputException("No series has two times in column '" + time.name()
                    + "', so there is nothing to backtest. Check the time and the series columns.");
        }
        Cadence cadence = Reach.cadenceOf(times, time.isTime());
        double latest = snapped(horizon.before(calendar.toClock(last), 1, cadence), times, cadence);
        return IntStream.range(0, origins.count())
                .mapToDouble(back -> requireInside(
                        calendar.toInstant(
                                back == 0 ? latest : snapped(spacing.before(latest, back, cadence), times, cadence)),
                        "Origin " + (back + 1) + " from the end",
                        "Ask for fewer origins, or a shorter horizon or time between them."))
                .sorted()
                .distinct()
                .toArray();
    }

    String text(double value) {
        return calendar.text(time, value);
    }

    private double requireInside(double origin, String subject, String remedy) {
        if (!(origin >= first && origin < last)) {
            throw new InvalidInputException(
                    subject + " has no rows " + (origin < first ? "before" : "after") + " it, as column '" + time.name()
                            + "' runs from " + text(first) + " to " + text(last) + ". " + remedy);
        }
        return origin;
    }

    /** An origin that misses a row's time by a little would put that row on the wrong side. */
    private static double snapped(double origin, double[] times, Cadence cadence) {
        return Arrays.stream(times)
                .filter(own -> Math.abs(own - origin) <= Reach.SLACK * cadence.meanStep())
                .max()
                .orElse(origin);
    }

    private double[] timesOfLongestSeries() {
        int[] keys = Feature.withRole(Feature.Role.SERIES, columns.features());
        int at = position;
        List<String> longest = blocks
                .reduce(
                        "Counting each series' rows",
                        new HashMap<List<String>, Long>(),
                        block -> IntStream.range(0, block.rows().count())
                                .boxed()
                                .collect(Collectors.groupingBy(
                                        row -> LabelledBlocks.keyOf(block, row, keys),
                                        HashMap::new,
                                        Collectors.counting())),
                        (one, other) -> {
                            HashMap<List<String>, Long> both = new HashMap<>(one);
                            other.forEach((key, rows) -> both.merge(key, rows, Long::sum));
                            return both;
                        })
                .entrySet()
                .stream()
                .max(Map.Entry.<List<String>, Long>comparingByValue()
                        .thenComparing(series -> KeyText.join(series.getKey())))
                .orElseThrow()
                .getKey();
        return blocks.reduce(
                "Finding the rhythm",
                new double[0],
                block -> latest(IntStream.range(0, block.rows().count())
                        .filter(row -> LabelledBlocks.keyOf(block, row, keys).equals(longest))
                        .mapToDouble(row -> block.rows().points().get(row, at))),
                (one, other) -> latest(DoubleStream.concat(Arrays.stream(one), Arrays.stream(other))));
    }

    private static double[] latest(DoubleStream times) {
        double[] all = times.sorted().distinct().toArray();
        return Arrays.copyOfRange(all, Math.max(0, all.length - MOST_TIMES), all.length);
    }

    private double parse(String given) {
        String text = given.strip().replace(' ', 'T');
        try {
            if (!time.isTime()) {
                return new BigDecimal(text).doubleValue();
            }
            Object parsed = text.contains("T")
                    ? DateTimeFormatter.ISO_DATE_TIME.parseBest(text, ZonedDateTime::from, LocalDateTime::from)
                    : LocalDate.parse(text);
            return parsed instanceof ZonedDateTime
                    ? RawValues.number(time, parsed)
                    : calendar.toInstant(RawValues.number(time, parsed));
        } catch (NumberFormatException | DateTimeParseException unreadable) {
            throw new InvalidInputException(
                    "The origin '" + given + "' is no time of column '" + time.name() + "'. Write it like " + text(last)
                            + ".",
                    unreadable);
        }
    }
}
