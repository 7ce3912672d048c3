package io.copse.kernels.specialist.graph;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.specialist.shared.banded.Band;
import io.copse.kernels.specialist.shared.banded.BandFactor;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The Gaussian belief about a field that maximises the variational bound, which is exact for Gaussian rows. Its precision
 * is the prior's plus a diagonal, which natural-gradient steps find; the paper searches over the whole banded factor.
 *
 * @param mean by places, without the level
 * @param covariance within the band
 * @param precisions with {@code naturalMeans}, each node's Gaussian site
 */
public record GraphField(
        FieldPrior prior,
        BandFactor factor,
        double[] mean,
        Band covariance,
        double[] precisions,
        double[] naturalMeans,
        double bound) {
    private static final int MOST_STEPS = 40;
    private static final int MOST_HALVINGS = 10;

    /** The hyperparameters, with the precision that they give. */
    public record FieldPrior(
            double variance, double length, double level, double noise, Band precision, BandFactor factor) {
        /** Empty if rounding leaves no positive definite precision. */
        static Optional<FieldPrior> of(Network network, double variance, double length, double level, double noise) {
            Band precision = network.precision(variance, length);
            return BandFactor.attempt(precision)
                    .map(factor -> new FieldPrior(variance, length, level, noise, precision, factor));
        }
    }

    /** Starts from an earlier belief, or else from each node's own rows. */
    static Optional<GraphField> fit(
            FieldPrior prior, NodeEvidence data, Optional<GraphField> earlier, double tolerance) {
        NodeTotals sums = data.summed();
        int nodes = sums.sizes().length;
        double[] mean = earlier.map(
                        field -> Vectors.of(nodes, node -> field.mean[node] + field.prior.level - prior.level))
                .orElseGet(() -> Vectors.of(
                        nodes,
                        node -> sums.counts()
                                ? Math.log((sums.totals()[node] + 1) / (sums.sizes()[node] * Math.exp(prior.level) + 1))
                                : 0));
        double[][] sites =
                sites(prior, data, mean, earlier.map(GraphField::variance).orElseGet(() -> new double[nodes]));
        Optional<GraphField> best = withSites(prior, data, sites[0], sites[1]);
        for (int step = 0, halvings = 0;
                best.isPresent() && sums.counts() && step < MOST_STEPS && halvings < MOST_HALVINGS;
                step++) {
            GraphField from = best.get();
            double[][] target = sites(prior, data, from.mean, from.variance());
            double rate = Math.scalb(1.0, -halvings);
            Optional<GraphField> tried = withSites(
                    prior,
                    data,
                    between(from.precisions, target[0], rate),
                    between(from.naturalMeans, target[1], rate));
            double gain = tried.map(field -> field.bound - from.bound).orElse(Double.NEGATIVE_INFINITY);
            best = gain > 0 ? tried : best;
            halvings = gain > 0 ? Math.max(0, halvings - 1) : halvings + 1;
            if (Math.abs(gain) < tolerance) {
                break;
            }
        }
        return best;
    }

    public double[] variance() {
        return covariance.diagonal();
    }

    /** The field with its level, by places. */
    public LatentGaussians beliefs() {
        return new LatentGaussians(mean.clone(), variance(), new double[mean.length]).rescale(prior.level, 1);
    }

    private static double[] between(double[] from, double[] to, double rate) {
        return Vectors.of(from.length, at -> from[at] + rate * (to[at] - from[at]));
    }

    private static double[][] sites(FieldPrior prior, NodeEvidence data, double[] mean, double[] variance) {
        double[][] sites = new double[2][mean.length];
        for (int node = 0; node < mean.length; node++) {
            RowLikelihood.Expectation own = data.expect(node, prior.level + mean[node], variance[node], prior.noise);
            sites[0][node] = own.precision();
            sites[1][node] = own.slope() + own.precision() * mean[node];
        }
        return sites;
    }

    private static Optional<GraphField> withSites(
            FieldPrior prior, NodeEvidence data, double[] precisions, double[] naturalMeans) {
        Band precision = prior.precision.copy();
        IntStream.range(0, naturalMeans.length).forEach(node -> precision.add(node, node, precisions[node]));
        return BandFactor.attempt(precision)
                .map(factor -> {
                    double[] mean = factor.solve(naturalMeans);
                    Band covariance = factor.inverseBand();
                    double bound = data.constant(prior.noise)
                            + (prior.factor.logDeterminant()
                                            - factor.logDeterminant()
                                            - Vectors.dot(naturalMeans, mean))
                                    / 2;
                    for (int node = 0; node < mean.length; node++) {
                        double variance = covariance.get(node, node);
                        bound += data.expect(node, prior.level + mean[node], variance, prior.noise)
                                        .value()
                                + precisions[node] * (mean[node] * mean[node] + variance) / 2;
                    }
                    return new GraphField(prior, factor, mean, covariance, precisions, naturalMeans, bound);
                })
                .filter(field -> Double.isFinite(field.bound));
    }
}
