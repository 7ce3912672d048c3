package io.copse.cli.input.csv;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The keys under which a model remembers how its training file spelled values. */
public final class ValueReading {
    static final String DECIMAL = "decimal";
    static final String DATE_ORDER = "dateOrder";
    static final String UNIT = "unit";
    static final String NO_UNIT = "-";
    static final String DATE_FORM = "dateForm";
    static final String SEMICOLONS = "semicolons";
    static final String MISSING = "na:";
    static final String KEPT = "notNa:";

    /** How a column wrote 7%: as a {@link Percents} or, with {@link #NO_UNIT}, not as a percentage at all. */
    static final String PERCENTS = "percents";

    private ValueReading() {}

    /** The key of what holds for one column, in place of the table's. */
    static String key(String column, String topic) {
        return "column:" + column + ":" + topic;
    }

    /** What a model has learned, as its later files are to see it. */
    public static Map<String, String> ofModel(Map<String, String> learned) {
        Map<String, String> all = new HashMap<>(learned);
        all.put(PERCENTS, NO_UNIT);
        return all;
    }

    /** With words that are values although they usually mean "missing". */
    public static Map<String, String> keeping(List<String> words, Map<String, String> learned) {
        Map<String, String> all = new HashMap<>(learned);
        words.forEach(word -> all.put(KEPT + word, ""));
        return all;
    }

    /** Those given now, and those given in training. */
    public static Set<String> missingWords(List<String> given, Map<String, String> learned) {
        return Stream.concat(
                        given.stream(),
                        learned.keySet().stream()
                                .filter(key -> key.startsWith(MISSING))
                                .map(key -> key.substring(MISSING.length())))
                .collect(Collectors.toUnmodifiableSet());
    }

    /** How a column of dates was written, if it was as numbers. */
    public static Optional<NumberedDate> dateForm(String column, Map<String, String> learned) {
        return choice(NumberedDate.values(), column, DATE_FORM, learned);
    }

    static <E extends Enum<E>> Optional<E> choice(
            E[] choices, String column, String topic, Map<String, String> learned) {
        String name = text(column, topic, learned);
        return Arrays.stream(choices)
                .filter(choice -> choice.name().equals(name))
                .findFirst();
    }

    /** Like features, columns are matched exactly or else whatever their letter case. Empty if nothing was learned. */
    static String text(String column, String topic, Map<String, String> learned) {
        String key = key(column, topic);
        String folded = key(Headings.folded(column), topic);
        return learned.getOrDefault(
                key,
                learned.entrySet().stream()
                        .filter(entry -> entry.getKey().equalsIgnoreCase(key)
                                || entry.getKey().equalsIgnoreCase(folded))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(learned.getOrDefault(topic, "")));
    }
}
