package io.copse.kernels.specialist.shared.acquisition;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The values that one feature may take. Even a continuous feature has finitely many, so that one search serves all kinds.
 *
 * @param values by index, and ascending on a range
 * @param width of the range; 0 for a list of choices, of which any two are wholly different
 * @param isContinuous whether a {@link LinearLimit} may ask for any number from the least to the greatest
 */
public record SearchAxis(
        int size, IntToDoubleFunction values, double width, double least, double greatest, boolean isContinuous) {
    /** A continuous range has from this many steps to ten times as many. */
    private static final int LEAST_STEPS = 1000;

    private static final int MOST_WHOLE_STEPS = 1 << 29;

    public static SearchAxis among(double... choices) {
        double[] distinct = Arrays.stream(choices)
                .map(value -> value + 0.0)
                .sorted()
                .distinct()
                .toArray();
        return new SearchAxis(
                distinct.length, index -> distinct[index], 0, distinct[0], distinct[distinct.length - 1], false);
    }

    /** The bounds are whole, and both are included. */
    public static SearchAxis whole(double least, double greatest) {
        double stride = Math.max(1, Math.ceil((greatest - least) / MOST_WHOLE_STEPS));
        return new SearchAxis(
                (int) Math.ceil((greatest - least) / stride) + 1,
                index -> Math.min(greatest, least + index * stride),
                greatest - least,
                least,
                greatest,
                false);
    }

    /** Both bounds, and round numbers between them. */
    public static SearchAxis continuous(double least, double greatest) {
        if (least == greatest) {
            return among(least);
        }
        int decimals = decimalsFor((greatest - least) / LEAST_STEPS);
        BigDecimal first = BigDecimal.valueOf(least).setScale(decimals, RoundingMode.CEILING);
        return range(
                least,
                greatest,
                DoubleStream.concat(
                        DoubleStream.of(least, greatest),
                        IntStream.iterate(0, step -> step + 1)
                                .mapToDouble(step -> first.add(BigDecimal.valueOf(step, decimals))
                                        .doubleValue())
                                .takeWhile(value -> value < greatest)));
    }

    /**
     * For a belief made of steps: a round number near the middle of each cell between two steps, as all its points are alike.
     *
     * @param parts the range is also cut into this many equal parts, so that even one cell offers enough values
     */
    public static SearchAxis ofCells(double least, double greatest, double[] steps, int parts) {
        if (least == greatest) {
            return among(least);
        }
        DoubleStream cuts = DoubleStream.concat(
                Arrays.stream(steps),
                IntStream.range(1, parts).mapToDouble(part -> least + (greatest - least) * part / parts));
        double[] edges = DoubleStream.concat(
                        cuts.filter(cut -> cut > least && cut < greatest), DoubleStream.of(least, greatest))
                .sorted()
                .distinct()
                .toArray();
        return range(least, greatest, IntStream.range(1, edges.length).mapToDouble(cell -> {
            double width = edges[cell] - edges[cell - 1];
            return BigDecimal.valueOf(edges[cell - 1] + width / 2)
                    .setScale(decimalsFor(width / 4), RoundingMode.HALF_EVEN)
                    .doubleValue();
        }));
    }

    public double value(int index) {
        return values.applyAsDouble(index);
    }

    /** The index of the first value that is not below this one; the size if there is none. */
    int firstFrom(double value) {
        int low = 0;
        for (int high = size; low < high; ) {
            int middle = (low + high) >>> 1;
            if (value(middle) < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    boolean isRange() {
        return width > 0;
    }

    /** Whether two values differ, on a range by at least a share of it. */
    boolean separates(double first, double second, double share) {
        return first != second && Math.abs(first - second) >= share * width;
    }

    private static SearchAxis range(double least, double greatest, DoubleStream values) {
        SearchAxis listed = among(
                values.map(value -> Math.max(least, Math.min(greatest, value))).toArray());
        return new SearchAxis(listed.size, listed.values, greatest - least, least, greatest, true);
    }

    /** The fewest decimal places whose unit is at most the step. */
    private static int decimalsFor(double step) {
        return (int) -Math.floor(Math.log10(Math.max(Double.MIN_VALUE, step)));
    }
}
