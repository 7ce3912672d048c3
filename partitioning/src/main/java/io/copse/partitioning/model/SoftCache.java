package io.copse.partitioning.model;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Numbered values that are built on first use and kept while the heap has room. Open experts are several times the size
 * of their saved form, so a model may not fit in memory all at once.
 */
public final class SoftCache<T> {
    private final Slot<T>[] slots;
    private final IntFunction<T> build;

    @SuppressWarnings("unchecked")
    public SoftCache(int size, IntFunction<T> build) {
        this.build = build;
        slots = (Slot<T>[]) new Slot<?>[size];
        Arrays.setAll(slots, index -> new Slot<>());
    }

    public T get(int index) {
        Slot<T> slot = slots[index];
        T value = slot.reference.get();
        if (value != null) {
            return value;
        }
        synchronized (slot) {
            value = slot.reference.get();
            if (value == null) {
                value = build.apply(index);
                slot.reference = new SoftReference<>(value);
            }
            return value;
        }
    }

    private static final class Slot<T> {
        volatile SoftReference<@Nullable T> reference = new SoftReference<>(null);
    }
}
