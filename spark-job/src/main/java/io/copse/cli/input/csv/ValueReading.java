package io.copse.cli.input.csv;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The keys under which a model remembers how its training file spelled values. */
public final class ValueReading {
    private static final String MISSING = "na:";

    private ValueReading() {}

    /** Those given now, and those given in training. */
    public static Set<String> missingWords(List<String> given, Map<String, String> learned) {
        return Stream.concat(
                        given.stream(),
                        learned.keySet().stream()
                                .filter(key -> key.startsWith(MISSING))
                                .map(key -> key.substring(MISSING.length())))
                .collect(Collectors.toUnmodifiableSet());
    }
}
