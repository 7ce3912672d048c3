package io.copse.kernels.specialist.doublysparse;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.temporal.SeriesKernel;
import io.copse.kernels.temporal.SeriesLearner;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Starts a two-layer fit. Taking turns between the layers would barely move the inner one, since the outer has adapted to
 * it. So the inner layer's most probable path is sought first, with the outer layer solved anew for each path.
 */
public final class WarpLearner implements Objective {
    /** The inner layer's knots, and its length and deviation as shares of the inputs' span. */
    private static final int KNOTS = 16;

    private static final double LENGTH = 0.4;
    private static final double REACH = 0.2;

    /** The outer layer's knots go on by this share of the span at both ends. */
    private static final double MARGIN = 0.3;

    private static final int ROUNDS = 3;
    private static final int EVALUATIONS = 40;
    private static final int SWEEPS = 8;
    private static final double TOLERANCE = 1e-3;

    /** A path's innovations are the search's parameters times this, since a small shift changes the fit much. */
    private static final double PACE = 0.05;

    private final Rows rows;
    private final double[] inputs;
    private final double[] outerKnots;
    private final KnotChain inner;
    private SparseLearner.Hyperparameters outer;

    WarpLearner(Rows rows, SparseLearner.Hyperparameters outer, int knots) {
        this.rows = rows;
        this.outer = outer;
        inputs = rows.points().column(0);
        double least = rows.points().least()[0];
        double span = rows.points().greatest()[0] > least ? rows.points().greatest()[0] - least : 1;
        outerKnots = Vectors.of(knots, knot -> least + span * ((1 + 2 * MARGIN) * knot / (knots - 1) - MARGIN));
        inner = new KnotChain(
                SeriesKernel.of(KernelSpec.parse("matern52"), List.of(), Points.zeros(1, 1))
                        .at(new double[] {Math.log(REACH * span), Math.log(LENGTH * span), 0}),
                Vectors.of(KNOTS, knot -> least + span * knot / (KNOTS - 1)));
    }

    /** For rows of one input, and the hyperparameters of one layer. */
    public static NaturalGradients start(
            Rows rows, SeriesLearner learner, SparseLearner.Hyperparameters outer, int knots) {
        WarpLearner search = new WarpLearner(rows, outer, knots);
        double[] path = new double[search.parameterCount()];
        for (int round = 0; round < ROUNDS; round++) {
            path = Lbfgs.minimize(search, path, EVALUATIONS, 0.05).point();
            search.outer =
                    SparseLearner.learn(List.of(search.moved(path)), List.of(learner), search.outer.likelihood());
        }
        SparseGp single = search.solve(search.moved(path)).gp();
        SparseGp certain =
                new SparseGp(List.of(single.processes().get(0), search.certainOf(path)), true, single.likelihood());
        NaturalGradients both = new NaturalGradients(
                List.of(single.processes().get(0).chain(), search.inner), true, single.likelihood());
        both.jump(0, certain.sums(rows, 0).values());
        both.jump(1, certain.sums(rows, 1).values());
        return both;
    }

    int parameterCount() {
        return inner.intervals() * inner.states();
    }

    /** The outer layer is at its optimum, so only the inputs' own effect counts in the gradient. */
    @Override
    public double evaluate(double[] path, double[] gradient) {
        Rows moved = moved(path);
        NaturalGradients solved = solve(moved);
        SparseGp gp = solved.gp();
        RowLikelihood.Expectation[] byInput =
                gp.byInput(moved.points().column(0), gp.expectations(moved, gp.latent(moved.points())));
        int states = inner.states();
        double[][] derivatives = new double[inner.intervals()][2 * states];
        KnotChain.Conditional at = inner.new Conditional();
        for (int row = 0; row < inputs.length; row++) {
            at.moveTo(inputs[row]);
            Vectors.addScaled(derivatives[at.interval], byInput[row].slope(), at.weights);
        }
        double[] byState = new double[states];
        for (int interval = derivatives.length - 1; interval >= 0; interval--) {
            double[] derivative = Vectors.plus(
                    derivatives[interval],
                    1,
                    inner.onward(interval).transposed().times(byState));
            byState = Arrays.copyOf(derivative, states);
            for (int state = 0; state < states; state++) {
                gradient[interval * states + state] =
                        PACE * (PACE * path[interval * states + state] - derivative[states + state]);
            }
        }
        return PACE * PACE * Vectors.dot(path, path) / 2 - solved.bound();
    }

    private ChainPosterior certainOf(double[] path) {
        return ChainPosterior.at(inner, Vectors.of(path.length, at -> PACE * path[at]));
    }

    private Rows moved(double[] path) {
        double[] shifts = new SparseGp(List.of(certainOf(path)), false, outer.likelihood())
                .beliefs(0, inputs)
                .mean();
        Points points = rows.points().select(Indices.range(rows.count()));
        IntStream.range(0, inputs.length).forEach(row -> points.set(row, 0, inputs[row] + shifts[row]));
        return rows.at(points);
    }

    private NaturalGradients solve(Rows moved) {
        NaturalGradients fit = new NaturalGradients(
                List.of(new KnotChain(outer.kernels().get(0), outerKnots)), false, outer.likelihood());
        fit.ascend(NaturalGradients.RowPass.over(moved), SWEEPS, TOLERANCE);
        return fit;
    }
}
