package io.copse.kernels.data;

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
}
