package io.copse.planning;

import io.copse.kernels.likelihood.PredictiveDistribution;
import java.util.Arrays;

/**
 * One row that is known by its exact mean and by draws. Draws cannot tell noise from doubt, and have no density.
 *
 * @param sorted ascending
 */
record SampledDistribution(double exactMean, double[] sorted) implements PredictiveDistribution {
    static SampledDistribution of(Draws draws) {
        double[] sorted = draws.values().clone();
        Arrays.sort(sorted);
        return new SampledDistribution(draws.prediction(), sorted);
    }

    @Override
    public int count() {
        return 1;
    }

    @Override
    public double mean(int row) {
        return exactMean;
    }

    @Override
    public double variance(int row) {
        return Arrays.stream(sorted)
                .map(value -> (value - exactMean) * (value - exactMean))
                .average()
                .orElseThrow();
    }

    @Override
    public double latentVariance(int row) {
        return Double.NaN;
    }

    @Override
    public double quantile(int row, double probability) {
        return sorted[Math.max(0, (int) Math.ceil(probability * sorted.length) - 1)];
    }

    @Override
    public double cdf(int row, double label) {
        return (double) Arrays.stream(sorted).filter(value -> value <= label).count() / sorted.length;
    }

    @Override
    public double logDensity(int row, double label) {
        return Double.NaN;
    }

    @Override
    public PredictiveDistribution select(int... rows) {
        return this;
    }
}
