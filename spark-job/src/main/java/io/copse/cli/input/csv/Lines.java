package io.copse.cli.input.csv;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lines of text without their line ends, read once. */
@FunctionalInterface
public interface Lines {
    /** The next line, or null after the last. */
    @Nullable
    String next();

    static Lines of(List<String> lines) {
        Iterator<String> remaining = lines.iterator();
        return () -> remaining.hasNext() ? remaining.next() : null;
    }
}
