package io.copse.evaluation;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How figures are written. */
final class Figures {
    private static final int MOST_LINES = 64;

    private Figures() {}

    /** JSON has no number for a figure that is undefined. */
    static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }

    static String text(@Nullable Object value) {
        if (value instanceof Double number) {
            return !Double.isFinite(number)
                    ? "-"
                    : Math.abs(number) >= 1e4 && Math.abs(number) < 1e15
                            ? String.format(Locale.ROOT, "%,.0f", number)
                            : String.format(Locale.ROOT, "%.4g", number);
        }
        return value instanceof Long count
                ? String.format(Locale.ROOT, "%,d", count)
                : value == null ? "-" : value.toString().replaceAll("\\p{Cntrl}", " ");
    }

    /** Aligned columns of the entries that the keys name. The first is set to the left. */
    static String table(List<String> headings, List<String> keys, List<Map<String, Object>> rows) {
        List<List<String>> lines = Stream.concat(
                        Stream.of(headings),
                        rows.stream()
                                .limit(MOST_LINES)
                                .map(row -> keys.stream()
                                        .map(key -> text(row.get(key)))
                                        .toList()))
                .toList();
        String format = IntStream.range(0, keys.size())
                .mapToObj(at -> (at == 0 ? "%-" : "%")
                        + lines.stream().mapToInt(line -> line.get(at).length()).reduce(1, Math::max) + "s")
                .collect(Collectors.joining("  "));
        return lines.stream()
                        .map(line -> format.formatted(line.toArray()))
                        .collect(Collectors.joining(System.lineSeparator()))
                + (rows.size() > MOST_LINES
                        ? String.format(Locale.ROOT, "%nand %,d more, which --json lists", rows.size() - MOST_LINES)
                        : "");
    }
}
