package io.copse.kernels.forecast;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Public holidays, listed so that a saved model needs no library and never changes its mind.
 *
 * @param days ascending and distinct, counted from 1970
 * @param kinds for each day, a number that the same holiday has in every year
 */
public record Holidays(int[] days, int[] kinds) implements Serializable {
    public static final Holidays NONE = new Holidays(new int[0], new int[0]);

    public static Holidays read(BinaryReader in) {
        Holidays holidays = new Holidays(in.readInts(), in.readInts());
        in.require(holidays.days.length == holidays.kinds.length, "holidays without names");
        return holidays;
    }

    public void write(BinaryWriter out) {
        out.writeInts(days);
        out.writeInts(kinds);
    }

    /** Negative on an ordinary day. */
    public int kindOn(int day) {
        int found = Arrays.binarySearch(days, day);
        return found < 0 ? -1 : kinds[found];
    }
}
