package io.copse.cli.input.csv;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lines of text without their line ends, read once. */
@FunctionalInterface
public interface Lines extends Closeable {
    /** The longest line or row, in characters. */
    int MAX_CHARS = 1 << 24;

    /** The next line, or null after the last. */
    @Nullable
    String next();

    /** What ended the line that was read last. */
    default String lineEnd() {
        return "\n";
    }

    /** The columns whose numbers, in the lines so far, were mostly shown as percentages. Only a workbook has any. */
    default Set<Integer> percentColumns() {
        return Set.of();
    }

    @Override
    default void close() throws IOException {}

    static Lines of(List<String> lines) {
        Iterator<String> remaining = lines.iterator();
        return () -> remaining.hasNext() ? remaining.next() : null;
    }
}
