package io.copse.cli.input.csv;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a text fares under two rival conventions. The first is the decimal point or month-first dates; the second is the
 * decimal comma or day-first dates.
 */
enum Reading {
    NEITHER,
    FIRST_ONLY,
    SECOND_ONLY,
    BOTH_AGREE,
    BOTH_DIFFER;

    /** From the value under each convention; null where it has none. */
    static <T> Reading of(@Nullable T first, @Nullable T second) {
        if (first == null) {
            return second == null ? NEITHER : SECOND_ONLY;
        }
        if (second == null) {
            return FIRST_ONLY;
        }
        return Objects.equals(first, second) ? BOTH_AGREE : BOTH_DIFFER;
    }
}
