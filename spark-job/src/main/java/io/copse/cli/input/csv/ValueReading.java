package io.copse.cli.input.csv;

import java.util.Arrays;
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

    private ValueReading() {}

    /** The key of what holds for one column, in place of the table's. */
    static String key(String column, String topic) {
        return "column:" + column + ":" + topic;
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
        return learned.getOrDefault(
                key,
                learned.entrySet().stream()
                        .filter(entry -> entry.getKey().equalsIgnoreCase(key))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse(learned.getOrDefault(topic, "")));
    }
}
