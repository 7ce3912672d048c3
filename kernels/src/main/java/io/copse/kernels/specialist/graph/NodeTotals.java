package io.copse.kernels.specialist.graph;

import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All that the rows say, by the nodes' places.
 *
 * @param sizes for counts the exposure, and otherwise the weight
 * @param totals the weighted sum of the labels
 * @param squares the weighted sum of all squared labels
 */
public record NodeTotals(boolean counts, double[] sizes, double[] totals, double squares, double rows)
        implements NodeEvidence {
    @Override
    public NodeTotals summed() {
        return this;
    }

    /** On the field's scale. */
    double overallLevel() {
        double size = Arrays.stream(sizes).sum();
        double total = Arrays.stream(totals).sum();
        return counts ? Math.log((total + 0.5) / size) : total / size;
    }

    @Override
    public RowLikelihood.Expectation expect(int node, double mean, double variance, double noise) {
        if (counts) {
            double expected = sizes[node] == 0 ? 0 : sizes[node] * Math.exp(mean + variance / 2);
            return new RowLikelihood.Expectation(totals[node] * mean - expected, totals[node] - expected, expected);
        }
        return new RowLikelihood.Expectation(
                (totals[node] * mean - sizes[node] * (mean * mean + variance) / 2) / noise,
                (totals[node] - sizes[node] * mean) / noise,
                sizes[node] / noise);
    }

    /** What {@link #expect} leaves out of Gaussian rows of weight 1. */
    @Override
    public double constant(double noise) {
        return counts ? 0 : -(squares / noise + rows * Math.log(2 * Math.PI * noise)) / 2;
    }

    @Override
    public double byLogNoise(LatentGaussians beliefs, double noise) {
        return counts
                ? 0
                : (squares / noise - rows) / 2
                        - IntStream.range(0, sizes.length)
                                .mapToDouble(node -> expect(node, beliefs.mean()[node], beliefs.variance()[node], noise)
                                        .value())
                                .sum();
    }
}
