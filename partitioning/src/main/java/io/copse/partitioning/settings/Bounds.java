package io.copse.partitioning.settings;

import io.copse.InvalidInputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;

/** The least and the greatest value that a label can take. An open side is infinite. */
public record Bounds(double least, double greatest) implements Serializable {
    public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    private static final String KEY = "bounds";

    public Bounds {
        if (!(least < greatest)) {
            throw new InvalidInputException("bounds (--bounds) run from " + least + " to " + greatest
                    + ". Give the lower first, and a greater one second.");
        }
    }

    /** As in {@code 0,100}, or {@code 0,} with an open side. */
    public static Bounds parse(String text) {
        String[] sides = text.split(",", -1);
        if (sides.length != 2) {
            throw malformed(text);
        }
        try {
            return new Bounds(side(sides[0], NONE.least), side(sides[1], NONE.greatest));
        } catch (NumberFormatException notANumber) {
            throw malformed(text);
        }
    }

    /** Those that a model was trained with, which are kept among its notes of reading. */
    public static Bounds in(Map<String, String> reading) {
        return parse(reading.getOrDefault(KEY, ","));
    }

    public Map<String, String> notedIn(Map<String, String> reading) {
        Map<String, String> noted = new TreeMap<>(reading);
        if (areStated()) {
            noted.put(KEY, toString());
        }
        return noted;
    }

    public boolean areStated() {
        return !equals(NONE);
    }

    public double clamp(double value) {
        return Math.max(least, Math.min(greatest, value));
    }

    /** Refuses a label that contradicts them. */
    public void require(String column, double label) {
        if (label < least || label > greatest) {
            throw new InvalidInputException("Label column '" + column + "' holds " + text(label) + ", which is "
                    + (label < least ? "below the bound " + text(least) : "above the bound " + text(greatest))
                    + ". Mend or remove such rows, or widen bounds (--bounds).");
        }
    }

    /** As {@link #parse} reads it. */
    @Override
    public String toString() {
        return text(least) + "," + text(greatest);
    }

    private static double side(String text, double open) {
        return text.isBlank() ? open : new BigDecimal(text.strip()).doubleValue();
    }

    private static String text(double value) {
        return Double.isInfinite(value)
                ? ""
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    private static InvalidInputException malformed(String text) {
        return new InvalidInputException(
                "--bounds is '" + text + "'. Write LOW,HIGH as in 0,100, and leave a side empty to keep it open.");
    }
}
