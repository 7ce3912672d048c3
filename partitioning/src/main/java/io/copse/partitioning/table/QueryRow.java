package io.copse.partitioning.table;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One row to predict, as a front end holds it. */
@FunctionalInterface
public interface QueryRow {
    /** The Java value of a feature, or just after those of the row's weight. */
    @Nullable
    Object get(int position);

    /** Of a sparse row, the features that may be other than 0. */
    default Optional<int[]> listed() {
        return Optional.empty();
    }
}
