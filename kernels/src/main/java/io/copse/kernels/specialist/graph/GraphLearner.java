package io.copse.kernels.specialist.graph;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.specialist.shared.banded.Adjoints;
import io.copse.kernels.specialist.shared.banded.Band;
import java.util.Optional;

/**
 * Maximises the bound over the logarithms of the field's variance and length, its level, and the logarithm of the noise.
 * The belief is at its optimum for each, so it adds nothing to the gradient.
 */
public final class GraphLearner implements Objective {
    /** Bands of the precision's size that a search holds at once. */
    public static final int BANDS = 14;

    private static final int EVALUATIONS = 30;
    private static final double PRIOR_DEVIATION = 3;
    private static final double START_EDGES = 5;
    private static final double LEAST_NOISE = 1e-8;

    private final Network network;
    private final NodeTotals data;
    private final double tolerance;
    private final double[] start;
    private Optional<GraphField> latest = Optional.empty();

    GraphLearner(Network network, NodeTotals data, double tolerance) {
        this.network = network;
        this.data = data;
        this.tolerance = tolerance;
        start = new double[] {0, Math.log(START_EDGES * network.typicalLength()), data.overallLevel(), -1};
    }

    /** Labels other than counts should be standardised. */
    public static GraphField learn(Network network, NodeTotals data) {
        GraphLearner search = new GraphLearner(network, data, 0.05);
        return search.fieldAt(
                        Lbfgs.minimize(search, search.start, EVALUATIONS, 0.2).point())
                .orElseThrow(
                        () -> new InvalidInputException(
                                "The network cannot be fitted in double precision. Check that the edges' lengths, and the"
                                        + " weights and exposures, do not differ from the usual ones by many orders of magnitude."));
    }

    @Override
    public double evaluate(double[] point, double[] gradient) {
        Optional<GraphField> fitted = fieldAt(point);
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
        double misfit = data.squares() / prior.noise() / 2;
        for (int node = 0; node < root.size(); node++) {
            RowLikelihood.Expectation own = data.expect(
                    node, prior.level() + field.mean()[node], field.covariance().get(node, node), prior.noise());
            gradient[2] -= own.slope();
            misfit -= own.value();
        }
        gradient[3] = data.counts() ? 0 : (data.rows() / 2 - misfit) * Math.exp(point[3]) / prior.noise();
        double[] away = Vectors.plus(point, -1, start);
        Vectors.addScaled(gradient, 1 / (PRIOR_DEVIATION * PRIOR_DEVIATION), away);
        return Vectors.dot(away, away) / (2 * PRIOR_DEVIATION * PRIOR_DEVIATION) - field.bound();
    }

    private Optional<GraphField> fieldAt(double[] point) {
        return GraphField.FieldPrior.of(
                        network, Math.exp(point[0]), Math.exp(point[1]), point[2], LEAST_NOISE + Math.exp(point[3]))
                .flatMap(prior -> GraphField.fit(prior, data, latest, tolerance));
    }
}
