package io.copse.kernels.likelihood;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * Running totals: what has been reached already, plus an addition that cannot be negative. A total that was corrected downwards is
 * scored as if nothing had been added.
 */
public record RaisedDistribution(PredictiveDistribution added, double[] floors) implements PredictiveDistribution {
    /** From beliefs about the totals in the label's units, which are lowered in place. */
    public static RaisedDistribution of(LabelForm form, LatentGaussians totals, double[] floors) {
        Vectors.addScaled(totals.mean(), -1, floors);
        return new RaisedDistribution(form.predict(totals), floors);
    }

    static Optional<PredictiveDistribution> decode(double[] values) {
        return Distributions.decode(Arrays.copyOfRange(values, 1, values.length))
                .map(added -> new RaisedDistribution(added, new double[] {values[0]}));
    }

    @Override
    public double[] encode(int row) {
        return Distributions.joined(Distributions.encode(Distributions.RAISED, floors[row]), added.encode(row));
    }

    @Override
    public int count() {
        return floors.length;
    }

    @Override
    public double mean(int row) {
        return floors[row] + added.mean(row);
    }

    @Override
    public double variance(int row) {
        return added.variance(row);
    }

    @Override
    public double latentVariance(int row) {
        return added.latentVariance(row);
    }

    @Override
    public double quantile(int row, double probability) {
        return floors[row] + added.quantile(row, probability);
    }

    @Override
    public double cdf(int row, double label) {
        return added.cdf(row, label - floors[row]);
    }

    @Override
    public double probabilityBelow(int row, double label) {
        return added.probabilityBelow(row, label - floors[row]);
    }

    @Override
    public double logDensity(int row, double label) {
        return added.logDensity(row, Math.max(0, label - floors[row]));
    }

    @Override
    public PredictiveDistribution select(int... rows) {
        return new RaisedDistribution(added.select(rows), Indices.select(floors, rows));
    }
}
