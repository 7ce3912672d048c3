package io.copse.partitioning.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One text for the values of several key columns, as in {@code Leeds / tea}. Different values never give the same text. */
public final class KeyText {
    private static final String SEPARATOR = " / ";

    private KeyText() {}

    /** A single value is its own text. */
    public static String join(List<String> values) {
        return values.size() == 1
                ? values.get(0)
                : values.stream()
                        .map(value -> value.replace("\\", "\\\\").replace("/", "\\/"))
                        .collect(Collectors.joining(SEPARATOR));
    }

    /** The values that were joined, if there were several. */
    public static List<String> split(String text) {
        List<String> values = new ArrayList<>();
        StringBuilder value = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            if (text.startsWith(SEPARATOR, at)) {
                values.add(value.toString());
                value.setLength(0);
                at += SEPARATOR.length();
            } else {
                at += text.charAt(at) == '\\' && at + 1 < text.length() ? 1 : 0;
                value.append(text.charAt(at++));
            }
        }
        values.add(value.toString());
        return List.copyOf(values);
    }
}
