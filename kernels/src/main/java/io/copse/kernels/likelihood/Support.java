package io.copse.kernels.likelihood;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The values that a label can take.
 *
 * @param least infinite if there is no such bound, as {@code greatest} may be
 */
public record Support(double least, double greatest, boolean whole) implements Serializable {
    /** The least or greatest label is a bound only if this many rows, and this share of them, lie exactly on it. */
    private static final int LEAST_ROWS_AT_BOUND = 10;

    private static final double LEAST_SHARE_AT_BOUND = 0.01;

    /** Beyond this, a double is whole by rounding. */
    private static final double LARGEST_WHOLE = 1e9;

    /** From labels that are not all equal. They may carry the rounding of having been standardised. */
    public static Support of(double[] labels) {
        double[] sorted = labels.clone();
        Arrays.sort(sorted);
        double rounding = 16 * Math.ulp(Math.max(-sorted[0], sorted[sorted.length - 1]));
        Arrays.setAll(
                sorted,
                at -> Math.abs(sorted[at] - Math.rint(sorted[at])) <= rounding
                        ? Math.rint(sorted[at]) + 0.0
                        : sorted[at]);
        double least = sorted[0];
        double greatest = sorted[sorted.length - 1];
        return new Support(
                pilesUp(sorted, 0, 1) ? tidy(least, rounding) : least >= 0 ? 0 : Double.NEGATIVE_INFINITY,
                pilesUp(sorted, sorted.length - 1, -1)
                        ? tidy(greatest, rounding)
                        : least >= 0 && greatest <= 1 && greatest > 0.5 ? 1 : Double.POSITIVE_INFINITY,
                Arrays.stream(sorted).allMatch(label -> label == Math.rint(label) && Math.abs(label) < LARGEST_WHOLE));
    }

    static Support read(BinaryReader in) {
        Support support = new Support(in.readDouble(), in.readDouble(), in.readBoolean());
        in.require(support.least < support.greatest, "a label without values");
        return support;
    }

    void write(BinaryWriter out) {
        out.writeDouble(least);
        out.writeDouble(greatest);
        out.writeBoolean(whole);
    }

    double clamp(double value) {
        return value < least ? least : value > greatest ? greatest : value;
    }

    /** The label that a value of the underlying continuous variable stands for. */
    double labelAt(double value) {
        return clamp(whole ? Math.ceil(value - 0.5) + 0.0 : value);
    }

    /** As in "whole numbers from 0". */
    @Override
    public String toString() {
        return (whole ? "whole numbers" : "numbers")
                + (Double.isFinite(least) ? " from " + text(least) : "")
                + (Double.isFinite(greatest) ? " up to " + text(greatest) : "");
    }

    /** A tail that merely ends thins out first, and one that is cut off does not. */
    private static boolean pilesUp(double[] sorted, int end, int step) {
        int count = run(sorted, end, step);
        return count >= Math.max(LEAST_ROWS_AT_BOUND, LEAST_SHARE_AT_BOUND * sorted.length)
                && (count == sorted.length || 2 * count >= run(sorted, end + step * count, step));
    }

    private static int run(double[] sorted, int from, int step) {
        int count = 0;
        for (int at = from; at >= 0 && at < sorted.length && sorted[at] == sorted[from]; at += step) {
            count++;
        }
        return count;
    }

    /** The shortest decimal within the rounding, which is the number that the user wrote. */
    private static double tidy(double value, double rounding) {
        return IntStream.rangeClosed(1, 17)
                .mapToDouble(digits ->
                        new BigDecimal(value).round(new MathContext(digits)).doubleValue())
                .filter(shorter -> Math.abs(shorter - value) <= rounding)
                .findFirst()
                .orElse(value);
    }

    private static String text(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
