package io.copse.partitioning.table;

import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The offsets from UTC that a column's times were written with, and a zone that explains them. The order of the rows does not matter. */
public final class SeenOffsets implements Serializable {
    private static final long serialVersionUID = 1L;

    /** No clock changes and changes back within so many seconds. */
    private static final long STRETCH = 14 * 86_400;

    /** Many zones agree for years on end. Of those that do, the likeliest is the one that most people live in. */
    private static final List<String> POPULOUS = List.of(
            "America/New_York",
            "America/Chicago",
            "America/Denver",
            "America/Los_Angeles",
            "America/Anchorage",
            "America/Halifax",
            "America/Mexico_City",
            "America/Sao_Paulo",
            "America/Santiago",
            "Europe/London",
            "Europe/Berlin",
            "Europe/Athens",
            "Europe/Moscow",
            "Australia/Sydney",
            "Australia/Adelaide",
            "Pacific/Auckland");

    /** The first and the last second at which each offset was seen in each stretch. */
    private final Map<Sighting, long[]> spans = new HashMap<>();

    private record Sighting(int offset, long stretch) implements Serializable {}

    public void add(Instant instant, ZoneOffset offset) {
        long second = instant.getEpochSecond();
        widen(new Sighting(offset.getTotalSeconds(), Math.floorDiv(second, STRETCH)), second, second);
    }

    public void merge(SeenOffsets other) {
        other.spans.forEach((sighting, span) -> widen(sighting, span[0], span[1]));
    }

    /**
     * Keeps the zone for {@link TimeZones#zoneOf}, unless all times were in UTC.
     *
     * @param named the zones that the times themselves name, if any
     */
    public void noteIn(Map<String, String> reading, String column, Collection<String> named) {
        int[] offsets =
                spans.keySet().stream().mapToInt(Sighting::offset).distinct().toArray();
        Set<String> known = new TreeSet<>(ZoneId.getAvailableZoneIds());
        Stream<String> guesses = offsets.length == 1
                ? Stream.of(ZoneOffset.ofTotalSeconds(offsets[0]).getId())
                : Stream.concat(
                        POPULOUS.stream(),
                        known.stream().filter(zone -> zone.contains("/") && !zone.startsWith("SystemV/")));
        Optional<ZoneId> zone = Stream.concat(
                        named.stream().filter(known::contains).sorted(), guesses)
                .map(ZoneId::of)
                .filter(this::agreesWith)
                .findFirst()
                .map(ZoneId::normalized);
        if (offsets.length > 0 && !zone.equals(Optional.of(ZoneOffset.UTC))) {
            TimeZones.noteZone(reading, column, zone.map(ZoneId::getId).orElse(""));
        }
    }

    private boolean agreesWith(ZoneId zone) {
        return spans.entrySet().stream()
                .allMatch(span -> Arrays.stream(span.getValue())
                        .allMatch(second -> zone.getRules()
                                        .getOffset(Instant.ofEpochSecond(second))
                                        .getTotalSeconds()
                                == span.getKey().offset));
    }

    private void widen(Sighting sighting, long first, long last) {
        long[] span = spans.computeIfAbsent(sighting, added -> new long[] {first, last});
        span[0] = Math.min(span[0], first);
        span[1] = Math.max(span[1], last);
    }
}
