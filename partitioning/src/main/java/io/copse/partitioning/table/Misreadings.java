package io.copse.partitioning.table;

import io.copse.kernels.text.BriefText;
import io.copse.partitioning.settings.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warns of columns that were probably meant as something else. It changes nothing, since only the user can know. */
public final class Misreadings {
    /** Fewer values do well enough as categories, whatever they are. */
    private static final int LEAST_LEVELS = 12;

    /** Of a column's different texts, that must look like quantities. */
    private static final double LEAST_SHARE = 0.8;

    private static final int EXAMINED_LEVELS = 1000;
    private static final int LONGEST_QUANTITY = 40;

    private static final Pattern WHOLE = Pattern.compile("-?\\d+");
    private static final Pattern NUMBER =
            Pattern.compile("[-+(]?\\p{Sc}? ?\\.?\\d[\\d.,']*(e[-+]?\\d+)? ?[%)\\p{Sc}]?", Pattern.CASE_INSENSITIVE);
    private static final Pattern DATE = Pattern.compile(
            "(\\d{4}-\\d\\d(-\\d\\d)?|\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}|\\d\\d?[- ][a-z]{3,9}[- ]\\d{2,4}|[a-z]{3,9} \\d\\d?, \\d{4})([t ]\\d\\d?:.*)?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern DURATION = Pattern.compile(
            "(?=.*\\d)(pt?)?(\\d++(\\.\\d++)? ?(days?|d|hours?|hrs?|h|minutes?|mins?|m|seconds?|secs?|s)[ ,t]*)*(\\d++:\\d\\d(:[\\d.]++)?)?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern PERIOD =
            Pattern.compile("(19|20)\\d\\d((0[1-9]|[1-4]\\d|5[0-3])|(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01]))");

    private Misreadings() {}

    public static void warn(TrainingTable table, Notes notes) {
        for (int at = 0; at < table.features().size(); at++) {
            Feature feature = table.features().get(at);
            if (feature.role() == Feature.Role.COVARIATE
                    && feature.levels().size() >= LEAST_LEVELS
                    && !CompositeKey.isPart(feature, table.features())) {
                quantitiesAsText(feature, table.rowCount()).ifPresent(notes::warn);
            } else if (feature.role() == Feature.Role.TIME && feature.type() == Feature.Type.NUMBER) {
                periodsAsNumbers(feature, table.sample().rows().points().column(at))
                        .ifPresent(notes::warn);
            }
        }
    }

    private static Optional<String> quantitiesAsText(Feature feature, long rows) {
        int count = feature.levels().size();
        int examined = Math.min(count, EXAMINED_LEVELS);
        List<String> levels = IntStream.range(0, examined)
                .mapToObj(at -> feature.levels()
                        .get((int) ((long) at * count / examined))
                        .strip())
                .toList();
        // Whole numbers alone are codes, unless they hardly recur.
        if (levels.stream().allMatch(WHOLE.asMatchPredicate()) && 2L * count < rows) {
            return Optional.empty();
        }
        return Stream.of(Map.entry("numbers", NUMBER), Map.entry("dates", DATE), Map.entry("durations", DURATION))
                .flatMap(kind -> describe(feature, levels, kind.getKey(), kind.getValue()).stream())
                .findFirst();
    }

    private static Optional<String> describe(Feature feature, List<String> levels, String kind, Pattern spelling) {
        Predicate<String> suits = level ->
                level.length() <= LONGEST_QUANTITY && spelling.matcher(level).matches();
        List<String> suited = levels.stream().filter(suits).toList();
        if (suited.size() < LEAST_SHARE * levels.size()) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "Column '%s' is text, and so %,d unrelated categories, but holds %s such as '%s'%s. Unless they are names, convert it to %s.",
                feature.name(),
                feature.levels().size(),
                kind,
                suited.get(0),
                levels.stream()
                        .filter(suits.negate())
                        .findFirst()
                        .map(stray -> stray.isEmpty() ? ", and blanks" : ", and also '" + BriefText.of(stray) + "'")
                        .orElse(""),
                kind.equals("dates") ? kind : "numbers"));
    }

    private static Optional<String> periodsAsNumbers(Feature time, double[] values) {
        if (!Arrays.stream(values)
                .allMatch(value -> value == Math.rint(value)
                        && PERIOD.matcher(Long.toString((long) value)).matches())) {
            return Optional.empty();
        }
        boolean weeks = Arrays.stream(values).anyMatch(value -> value < 1e6 && value % 100 > 12);
        return Optional.of("Time column '" + time.name() + "' looks like " + (weeks ? "years and weeks" : "dates")
                + ", as in " + time.text(values[0])
                + ", but is read as plain numbers, which jump at each new year. If so, give it as dates"
                + (weeks ? ", or in a file as weeks like 2020-W50." : "."));
    }
}
