package io.copse.kernels.data;

import java.util.stream.DoubleStream;

/** The mean and standard deviation of some numbers. The deviation is exactly 0 if they are all equal. */
public record Spread(double mean, double deviation) {
    /** NaNs are passed over. */
    public static Spread of(double[] values) {
        long count = 0;
        double mean = 0;
        double squares = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                double step = value - mean;
                mean += step / ++count;
                squares += step * (value - mean);
            }
        }
        return new Spread(mean, Math.sqrt(squares / Math.max(1, count)));
    }

    /** The median of the deviations that are not zero, or 1. */
    public static double typical(DoubleStream deviations) {
        double[] sorted = deviations.filter(deviation -> deviation > 0).sorted().toArray();
        return sorted.length == 0 ? 1 : sorted[sorted.length / 2];
    }
}
