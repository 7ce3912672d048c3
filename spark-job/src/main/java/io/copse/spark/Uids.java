package io.copse.spark;

import java.util.Objects;

/**
 * Hands a stage its uid early. MLlib's constructors call {@code uid()} before any field of a Java subclass is set, so the
 * subclass leaves the uid here while it evaluates the arguments of {@code this(...)}.
 */
final class Uids {
    private static final ThreadLocal<String> PENDING = new ThreadLocal<>();

    private Uids() {}

    static Announced announce(String uid) {
        PENDING.set(uid);
        return new Announced(uid);
    }

    static String pending() {
        return Objects.requireNonNull(PENDING.get());
    }

    /** A uid that {@link #pending} gives until the next one is announced on this thread. */
    record Announced(String uid) {
        String settle() {
            PENDING.remove();
            return uid;
        }
    }
}
