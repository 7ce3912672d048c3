package io.copse.partitioning.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the names of classes stand for, where a front end has types to give them back in. */
public final class ClassValues {
    /** Among {@link Columns#reading}. */
    private static final String TEXT_KEY = "classesAreText";

    private ClassValues() {}

    /** For a label whose type is text, whatever its values look like. */
    public static void noteText(Map<String, String> reading) {
        reading.put(TEXT_KEY, "");
    }

    /** Truth values or numbers if all names are exactly how those are written, so that 007 stays text. */
    public static List<?> of(List<String> names, Map<String, String> reading) {
        if (reading.containsKey(TEXT_KEY)) {
            return names;
        }
        if (Set.of("false", "true").containsAll(names)) {
            return names.stream().map(Boolean::valueOf).toList();
        }
        return names.stream()
                        .allMatch(
                                name -> name.matches("-?(0|[1-9]\\d{0,14})(\\.\\d{0,14}[1-9])?") && !name.equals("-0"))
                ? names.stream().map(BigDecimal::new).toList()
                : names;
    }
}
