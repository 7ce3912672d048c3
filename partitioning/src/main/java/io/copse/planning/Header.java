package io.copse.planning;

import io.copse.partitioning.model.Model;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.series.LocalCalendar;
import io.copse.partitioning.series.SeriesKeys;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The columns of a {@link ResultTable}: the keys, which hold text, and then numbers that stand for values of several kinds.
 *
 * @param time the model's, which says what a column of times holds
 * @param reading the model's
 */
public record Header(
        List<String> keys, List<Heading> headings, Feature time, Map<String, String> reading, LocalCalendar calendar)
        implements Serializable {
    /** What a number stands for. NaN is a missing value. */
    public enum Content {
        TIME,
        COUNT,
        NUMBER,
        FLAG
    }

    /** A column after the keys. */
    public record Heading(String name, Content content) implements Serializable {}

    /** With the model's key columns, and no other yet. */
    static Header of(Model model) {
        return new Header(
                SeriesKeys.of(model).columns(),
                List.of(),
                model.encodedFeatures().get(Horizon.forecaster(model).columns().time()),
                model.reading(),
                Horizon.forecaster(model).localCalendar());
    }

    Header withKeys(List<String> columns) {
        return new Header(columns, headings, time, reading, calendar);
    }

    Header withTime() {
        return with(new Heading(time.name(), Content.TIME));
    }

    /** The user's columns keep their names, so one of ours that is taken gets an underscore. */
    Header with(Content content, String... names) {
        Header wider = this;
        for (String name : names) {
            wider = wider.with(new Heading(wider.unused(name), content));
        }
        return wider;
    }

    public List<String> names() {
        return Stream.concat(keys.stream(), headings.stream().map(Heading::name))
                .toList();
    }

    /** An encoded time as people write it. */
    public String text(double value) {
        return calendar.text(time, value);
    }

    /** The name of the zone whose clock the series follow. */
    public String zone() {
        return calendar.zone().equals(ZoneOffset.UTC) ? "UTC" : calendar.zone().getId();
    }

    private String unused(String name) {
        return Stream.concat(names().stream(), Stream.of(time.name())).anyMatch(name::equalsIgnoreCase)
                ? unused(name + "_")
                : name;
    }

    private Header with(Heading heading) {
        return new Header(
                keys, Stream.concat(headings.stream(), Stream.of(heading)).toList(), time, reading, calendar);
    }
}
