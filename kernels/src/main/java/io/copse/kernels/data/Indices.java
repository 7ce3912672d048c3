package io.copse.kernels.data;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;

/** Selecting, sorting and grouping by index, without boxing. */
public final class Indices {
    private static final int RADIX = 256;

    private Indices() {}

    /** 0, 1, ..., count - 1. */
    public static int[] range(int count) {
        int[] indices = new int[count];
        for (int i = 0; i < count; i++) {
            indices[i] = i;
        }
        return indices;
    }

    public static double[] select(double[] values, int[] indices) {
        double[] selected = new double[indices.length];
        for (int i = 0; i < indices.length; i++) {
            selected[i] = values[indices[i]];
        }
        return selected;
    }

    public static int[] select(int[] values, int[] indices) {
        int[] selected = new int[indices.length];
        for (int i = 0; i < indices.length; i++) {
            selected[i] = values[indices[i]];
        }
        return selected;
    }

    public static long[] select(long[] values, int[] indices) {
        long[] selected = new long[indices.length];
        for (int i = 0; i < indices.length; i++) {
            selected[i] = values[indices[i]];
        }
        return selected;
    }

    /** The places of some indices in each of so many runs of one length, which follow one another. */
    public static int[] inEach(int runs, int length, int[] indices) {
        if (runs == 1) {
            return indices;
        }
        int[] places = new int[runs * indices.length];
        Arrays.setAll(places, at -> at / indices.length * length + indices[at % indices.length]);
        return places;
    }

    /** Up to {@code size} of the indices below {@code count}, drawn without replacement, ascending. */
    public static int[] sample(int count, int size, SplittableRandom random) {
        int[] chosen = new int[Math.min(count, size)];
        int found = 0;
        for (int i = 0; found < chosen.length; i++) {
            if (random.nextInt(count - i) < chosen.length - found) {
                chosen[found++] = i;
            }
        }
        return chosen;
    }

    /** The indices that put the keys in ascending order; equal keys keep their order and NaN comes last. */
    public static int[] ascending(double[] keys) {
        long[] ordered = new long[keys.length];
        for (int i = 0; i < keys.length; i++) {
            long bits = Double.doubleToLongBits(keys[i] + 0.0);
            ordered[i] = bits ^ ((bits >> 63) & Long.MAX_VALUE);
        }
        return ascending(ordered);
    }

    /** The indices that put the signed keys in ascending order; equal keys keep their order. */
    public static int[] ascending(long[] keys) {
        int[] order = range(keys.length);
        int[] next = new int[keys.length];
        int[] starts = new int[RADIX + 1];
        for (int shift = 0; shift < Long.SIZE && keys.length > 1; shift += Byte.SIZE) {
            Arrays.fill(starts, 0);
            for (long key : keys) {
                starts[digit(key, shift) + 1]++;
            }
            if (starts[digit(keys[0], shift) + 1] == keys.length) {
                continue;
            }
            for (int digit = 0; digit < RADIX; digit++) {
                starts[digit + 1] += starts[digit];
            }
            for (int index : order) {
                next[starts[digit(keys[index], shift)]++] = index;
            }
            int[] spare = order;
            order = next;
            next = spare;
        }
        return order;
    }

    /** The first so many of {@link #ascending(double[])}, without sorting the rest. No key is NaN. */
    public static int[] least(double[] keys, int count) {
        if (count == 0 || count >= keys.length) {
            return Arrays.copyOf(ascending(keys), count);
        }
        double bound = new KthSelector().select(keys.clone(), null, count - 1);
        int[] within = IntStream.range(0, keys.length)
                .filter(index -> keys[index] <= bound)
                .toArray();
        return select(within, Arrays.copyOf(ascending(select(keys, within)), count));
    }

    /** For each key, the first place at which it occurs. */
    public static int[] firstEqual(long[] keys) {
        int[] firsts = new int[keys.length];
        int mask = 4 * Integer.highestOneBit(Math.max(1, keys.length)) - 1;
        int[] afterFirst = new int[mask + 1];
        for (int index = 0; index < keys.length; index++) {
            int slot = (int) Hashes.combine(0, keys[index]) & mask;
            while (afterFirst[slot] > 0 && keys[afterFirst[slot] - 1] != keys[index]) {
                slot = (slot + 1) & mask;
            }
            afterFirst[slot] = afterFirst[slot] > 0 ? afterFirst[slot] : index + 1;
            firsts[index] = afterFirst[slot] - 1;
        }
        return firsts;
    }

    /** For each group, the ascending indices that belong to it. An index of a negative group belongs to none. */
    public static int[][] group(int[] groupOf, int groups) {
        int[] sizes = new int[groups];
        for (int group : groupOf) {
            if (group >= 0) {
                sizes[group]++;
            }
        }
        int[] none = {};
        int[][] members = new int[groups][];
        Arrays.setAll(members, group -> sizes[group] == 0 ? none : new int[sizes[group]]);
        for (int i = groupOf.length - 1; i >= 0; i--) {
            if (groupOf[i] >= 0) {
                members[groupOf[i]][--sizes[groupOf[i]]] = i;
            }
        }
        return members;
    }

    private static int digit(long key, int shift) {
        return (int) ((key ^ Long.MIN_VALUE) >>> shift) & (RADIX - 1);
    }
}
