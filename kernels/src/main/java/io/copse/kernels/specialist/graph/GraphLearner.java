package io.copse.kernels.specialist.graph;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.specialist.shared.banded.Adjoints;
import io.copse.kernels.specialist.shared.banded.Band;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Maximises the bound over the logarithms of the field's variance and length, its level, the logarithm of the noise, and the features' coefficients.
 * The belief is at its optimum for each, so it adds nothing to the gradient.
 */
public final class GraphLearner implements Objective {
    /** Bands of the precision's size that a search holds at once. */
    public static final int BANDS = 14;

    private static final int EVALUATIONS = 30;
    private static final int OWN_PARAMETERS = 4;
    private static final double PRIOR_DEVIATION = 3;
    private static final double START_EDGES = 5;
    private static final double LEAST_NOISE = 1e-8;

    private final Network network;
    private final NodeEvidence data;
    private final double tolerance;
    private final double[] start;
    private Optional<GraphField> latest = Optional.empty();

    /** The coefficients are searched in the units of their doubt at the start, where all are about equally steep. */
    private final Cholesky units;

    /**
     * A fit to rows.
     *
     * @param rows with the features' effects among their offsets
     * @param bound comparable among laws of counts
     */
    public record RowFit(GraphField field, double[] coefficients, NodeRows rows, double bound) {}

    GraphLearner(Network network, NodeEvidence data, double tolerance) {
        this.network = network;
        this.data = data;
        this.tolerance = tolerance;
        int terms = data instanceof NodeRows rows ? rows.termCount() : 0;
        start = Arrays.copyOf(
                new double[] {
                    0,
                    Math.log(START_EDGES * network.typicalLength()),
                    data.summed().overallLevel(),
                    -1
                },
                OWN_PARAMETERS + terms);
        units = (terms == 0
                        ? EffectDoubt.NONE
                        : EffectDoubt.of((NodeRows) data, require(fieldAt(start, ((NodeRows) data).condensed()))))
                .factor();
    }

    /** Labels other than counts should be standardised. */
    public static GraphField learn(Network network, NodeTotals data) {
        GraphLearner search = new GraphLearner(network, data, 0.05);
        return require(search.fieldAt(
                Lbfgs.minimize(search, search.start, EVALUATIONS, 0.2).point(), data));
    }

    public static RowFit learn(Network network, NodeRows rows) {
        GraphLearner search = new GraphLearner(network, rows, 0.01);
        double[] best = Lbfgs.minimize(search, search.start, (rows.termCount() == 0 ? 1 : 2) * EVALUATIONS, 0.05)
                .point();
        double[] coefficients = search.coefficientsAt(best);
        NodeRows shifted = rows.shifted(coefficients);
        GraphField field = require(search.fieldAt(best, shifted.condensed()));
        return new RowFit(field, coefficients, shifted, field.bound() + shifted.lostByCondensing());
    }

    private static GraphField require(Optional<GraphField> field) {
        return field.orElseThrow(() -> new InvalidInputException(
                "The network cannot be fitted in double precision. Check that the edges' lengths, and the"
                        + " weights and exposures, do not differ from the usual ones by many orders of magnitude."));
    }

    @Override
    public double evaluate(double[] point, double[] gradient) {
        double[] coefficients = coefficientsAt(point);
        Optional<NodeRows> rows =
                data instanceof NodeRows own ? Optional.of(own.shifted(coefficients)) : Optional.empty();
        NodeEvidence evidence = rows.map(NodeRows::condensed).orElse(data);
        Optional<GraphField> fitted = fieldAt(point, evidence);
        if (fitted.isEmpty()) {
            return Double.POSITIVE_INFINITY;
        }
        latest = fitted;
        GraphField field = fitted.get();
        GraphField.FieldPrior prior = field.prior();
        Band root = prior.factor().root();
        // Half the prior's log determinant, less half its expected quadratic form.
        Band byRoot =
                Band.of(root.size(), root.lower(), 0, (row, column) -> row == column ? 1 / root.get(row, row) : 0);
        Band byDeterminant = Adjoints.ofFactor(prior.factor(), byRoot);
        Band byPrecision = Band.of(
                root.size(),
                root.lower(),
                0,
                (row, column) -> byDeterminant.get(row, column)
                        - (row == column ? 0.5 : 1)
                                * (field.covariance().get(row, column) + field.mean()[row] * field.mean()[column]));
        gradient[0] = Vectors.dot(byPrecision.values(), prior.precision().values());
        gradient[1] = -network.byLogLength(byPrecision, prior.variance(), prior.length());
        LatentGaussians beliefs = field.beliefs();
        gradient[2] = -IntStream.range(0, root.size())
                .mapToDouble(
                        node -> evidence.expect(node, beliefs.mean()[node], beliefs.variance()[node], prior.noise())
                                .slope())
                .sum();
        gradient[3] = -evidence.byLogNoise(beliefs, prior.noise()) * Math.exp(point[3]) / prior.noise();
        double loss = Vectors.dot(coefficients, coefficients) / 2
                - field.bound()
                - rows.map(NodeRows::lostByCondensing).orElse(0.0);
        for (int at = 0; at < OWN_PARAMETERS; at++) {
            double away = (point[at] - start[at]) / PRIOR_DEVIATION;
            loss += away * away / 2;
            gradient[at] += away / PRIOR_DEVIATION;
        }
        if (coefficients.length > 0) {
            double[] slopes = units.whiten(
                    Vectors.plus(coefficients, -1, rows.orElseThrow().byCoefficients(beliefs, prior.noise())));
            System.arraycopy(slopes, 0, gradient, OWN_PARAMETERS, slopes.length);
        }
        return loss;
    }

    private double[] coefficientsAt(double[] point) {
        return units.backSubstitute(Arrays.copyOfRange(point, OWN_PARAMETERS, point.length));
    }

    private Optional<GraphField> fieldAt(double[] point, NodeEvidence evidence) {
        return GraphField.FieldPrior.of(
                        network, Math.exp(point[0]), Math.exp(point[1]), point[2], LEAST_NOISE + Math.exp(point[3]))
                .flatMap(prior -> GraphField.fit(prior, evidence, latest, tolerance));
    }
}
