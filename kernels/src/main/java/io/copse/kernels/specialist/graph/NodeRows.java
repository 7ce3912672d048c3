package io.copse.kernels.specialist.graph;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Gamma;

/**
 * Rows one by one, which features and the negative binomial need: neither can be learned from each node's sums.
 *
 * @param ofNode for each place, its rows
 * @param offsets what each row adds to the field: its log exposure, and its features' effects
 * @param terms for each row, the terms of those effects
 */
public record NodeRows(
        RowLikelihood.Law law, int[][] ofNode, double[] labels, double[] weights, double[] offsets, double[][] terms)
        implements NodeEvidence {
    private static final GaussIntegrator HERMITE = new GaussIntegratorFactory().hermite(5);
    private static final double LEAST_VARIANCE = 1e-10;
    private static final double STEP = 1e-4;

    public int termCount() {
        return terms[0].length;
    }

    public NodeRows under(RowLikelihood.Law other) {
        return new NodeRows(other, ofNode, labels, weights, offsets, terms);
    }

    /** With the features' effects among the offsets. */
    public NodeRows shifted(double[] coefficients) {
        return new NodeRows(
                law,
                ofNode,
                labels,
                weights,
                Vectors.of(labels.length, row -> offsets[row] + Vectors.dot(terms[row], coefficients)),
                terms);
    }

    /** For a field of which only the sums matter, those: a step then costs nothing for each row. */
    public NodeEvidence condensed() {
        return law == RowLikelihood.Law.NEGATIVE_BINOMIAL ? this : summed();
    }

    /** What the likelihood has beyond that of the {@link #condensed} rows, so that fits can be compared. */
    double lostByCondensing() {
        return law != RowLikelihood.Law.POISSON
                ? 0
                : IntStream.range(0, labels.length)
                        .mapToDouble(
                                row -> weights[row] * (labels[row] * offsets[row] - Gamma.logGamma(labels[row] + 1)))
                        .sum();
    }

    @Override
    public NodeTotals summed() {
        double[] sizes = new double[ofNode.length];
        double[] totals = new double[ofNode.length];
        double squares = 0;
        for (int node = 0; node < ofNode.length; node++) {
            for (int row : ofNode[node]) {
                double label = law.isCount() ? labels[row] : labels[row] - offsets[row];
                sizes[node] += weights[row] * (law.isCount() ? Math.exp(offsets[row]) : 1);
                totals[node] += weights[row] * label;
                squares += law.isCount() ? 0 : weights[row] * label * label;
            }
        }
        return new NodeTotals(law.isCount(), sizes, totals, squares, labels.length);
    }

    @Override
    public RowLikelihood.Expectation expect(int node, double mean, double variance, double noise) {
        double value = 0;
        double slope = 0;
        double precision = 0;
        for (int row : ofNode[node]) {
            RowLikelihood.Expectation own = ofRow(row, mean, variance, noise);
            value += own.value();
            slope += own.slope();
            precision += own.precision();
        }
        return new RowLikelihood.Expectation(value, slope, precision);
    }

    @Override
    public double constant(double noise) {
        double size = 1 / noise;
        double base = Gamma.logGamma(size);
        return law != RowLikelihood.Law.NEGATIVE_BINOMIAL
                ? 0
                : IntStream.range(0, labels.length)
                        .filter(row -> labels[row] > 0)
                        .mapToDouble(row -> weights[row]
                                * (Gamma.logGamma(labels[row] + size) - base - Gamma.logGamma(labels[row] + 1)))
                        .sum();
    }

    /** By central differences. */
    @Override
    public double byLogNoise(LatentGaussians beliefs, double noise) {
        DoubleUnaryOperator total = tried -> constant(tried)
                + IntStream.range(0, ofNode.length)
                        .mapToDouble(node -> expect(node, beliefs.mean()[node], beliefs.variance()[node], tried)
                                .value())
                        .sum();
        return (total.applyAsDouble(noise * Math.exp(STEP)) - total.applyAsDouble(noise * Math.exp(-STEP)))
                / (2 * STEP);
    }

    /** The derivative of the rows' expected log likelihood by each coefficient. */
    double[] byCoefficients(LatentGaussians beliefs, double noise) {
        double[] slopes = new double[termCount()];
        for (int node = 0; node < ofNode.length; node++) {
            for (int row : ofNode[node]) {
                Vectors.addScaled(
                        slopes,
                        ofRow(row, beliefs.mean()[node], beliefs.variance()[node], noise)
                                .slope(),
                        terms[row]);
            }
        }
        return slopes;
    }

    /** Each offset is added here. */
    RowLikelihood.Expectation ofRow(int row, double mean, double variance, double noise) {
        if (law != RowLikelihood.Law.NEGATIVE_BINOMIAL) {
            return new RowLikelihood(law, noise).expect(labels[row], weights[row], mean + offsets[row], variance);
        }
        // The search asks this far more often than a filter does, so it takes few points and leaves the constant out.
        double centre = mean + offsets[row] + Math.log(noise);
        double deviation = Math.sqrt(Math.max(LEAST_VARIANCE, variance));
        double softplus = 0;
        double chance = 0;
        double curvature = 0;
        for (int point = 0; point < HERMITE.getNumberOfPoints(); point++) {
            double score = Math.sqrt(2) * HERMITE.getPoint(point);
            double share = HERMITE.getWeight(point) / Math.sqrt(Math.PI);
            double latent = centre + deviation * score;
            double odds = Math.exp(-Math.abs(latent));
            double own = (latent > 0 ? 1 : odds) / (1 + odds);
            softplus += share * (Math.max(latent, 0) + Math.log1p(odds));
            chance += share * own;
            curvature += share * own * score / deviation;
        }
        double trials = labels[row] + 1 / noise;
        return new RowLikelihood.Expectation(
                weights[row] * (labels[row] * centre - trials * softplus),
                weights[row] * (labels[row] - trials * chance),
                weights[row] * trials * Math.max(0, curvature));
    }
}
