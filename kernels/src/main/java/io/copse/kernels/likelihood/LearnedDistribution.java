package io.copse.kernels.likelihood;

import java.util.Arrays;
import java.util.Optional;

/**
 * For each row a continuous curve, whose tails pile up on the bounds of the support and whose values are rounded if the
 * labels are whole. The "density" of a whole number or a bound is its probability.
 *
 * @param moments each row's mean, and its variance as a latent part and the rest
 */
record LearnedDistribution(Support support, QuantileCurve[] curves, LatentGaussians moments)
        implements PredictiveDistribution {
    private static final int LEADING_VALUES = 6;

    static Optional<PredictiveDistribution> decode(double[] values) {
        return values.length != LEADING_VALUES + QuantileCurve.KNOTS
                ? Optional.empty()
                : Optional.of(new LearnedDistribution(
                        new Support(values[3], values[4], values[5] != 0),
                        new QuantileCurve[] {
                            new QuantileCurve(Arrays.copyOfRange(values, LEADING_VALUES, values.length))
                        },
                        LatentGaussians.ofRow(values[0], values[1], values[2])));
    }

    @Override
    public double[] encode(int row) {
        return Distributions.joined(
                Distributions.encode(
                        Distributions.LEARNED,
                        mean(row),
                        latentVariance(row),
                        moments.noise()[row],
                        support.least(),
                        support.greatest(),
                        support.whole() ? 1 : 0),
                curves[row].knots());
    }

    @Override
    public int count() {
        return curves.length;
    }

    @Override
    public double mean(int row) {
        return moments.mean()[row];
    }

    @Override
    public double variance(int row) {
        return moments.totalVariance(row);
    }

    @Override
    public double latentVariance(int row) {
        return moments.variance()[row];
    }

    @Override
    public double quantile(int row, double probability) {
        return support.labelAt(curves[row].quantile(probability));
    }

    @Override
    public double cdf(int row, double label) {
        return label < support.least()
                ? 0
                : label >= support.greatest()
                        ? 1
                        : QuantileCurve.sigmoid(curves[row].logitAt(support.whole() ? Math.floor(label) + 0.5 : label));
    }

    @Override
    public double probabilityBelow(int row, double label) {
        return support.whole() ? cdf(row, Math.ceil(label) - 1) : cdf(row, Math.nextDown(label));
    }

    /** A label outside the support is scored by the curve before it was cut, so that one such row cannot make a mean infinite. */
    @Override
    public double logDensity(int row, double label) {
        double reach = support.whole() ? 0.5 : 0;
        double from = label == support.least() ? Double.NEGATIVE_INFINITY : label - reach;
        double to = label == support.greatest() ? Double.POSITIVE_INFINITY : label + reach;
        return from == to ? curves[row].logDensity(label) : curves[row].logProbability(from, to);
    }

    @Override
    public double crps(int row, double label) {
        double loss = 0;
        for (int node = 0; node < QuantileCurve.NODES; node++) {
            loss += QuantileCurve.weightOf(node)
                    * PredictiveDistribution.pinball(
                            label - support.labelAt(curves[row].valueOf(node)), QuantileCurve.probabilityOf(node));
        }
        return 2 * loss;
    }

    @Override
    public PredictiveDistribution select(int... rows) {
        QuantileCurve[] selected = new QuantileCurve[rows.length];
        Arrays.setAll(selected, at -> curves[rows[at]]);
        return new LearnedDistribution(support, selected, moments.select(rows));
    }
}
