package io.copse.kernels.data;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Arithmetic on plain arrays of equal length. */
public final class Vectors {
    private Vectors() {}

    public static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    public static double[] of(int length, IntToDoubleFunction entry) {
        double[] values = new double[length];
        Arrays.setAll(values, entry);
        return values;
    }

    /** Ascending, and without the boxing of {@link DoubleStream#distinct}. As there, -0.0 is not 0. */
    public static double[] distinct(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return IntStream.range(0, sorted.length)
                .filter(at -> at == 0 || Double.compare(sorted[at], sorted[at - 1]) != 0)
                .mapToDouble(at -> sorted[at])
                .toArray();
    }

    public static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }

    /** {@code target += scale * vector}. */
    public static void addScaled(double[] target, double scale, double[] vector) {
        for (int i = 0; i < target.length; i++) {
            target[i] += scale * vector[i];
        }
    }

    /** A new vector: {@code base + scale * vector}. */
    public static double[] plus(double[] base, double scale, double[] vector) {
        double[] sum = base.clone();
        addScaled(sum, scale, vector);
        return sum;
    }
}
