package io.copse.kernels.specialist.tucker;

import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.specialist.shared.variational.BestMean;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * One run of L-BFGS on the bound. Each evaluation passes over the rows twice: to solve for the core, and for the
 * gradient of the rest. The thesis takes small stochastic steps in all of them instead, and sometimes diverges.
 */
final class TuckerDescent {
    /** Evaluations without a gain on the held-out rows before the run ends. */
    private static final int PATIENCE = 20;

    private static final double TOLERANCE_PER_ROW = 1e-5;

    private final TuckerGp start;
    private final RowSource source;
    private final Rows heldOut;
    private final IntPredicate isFree;
    private TuckerGp best;
    private double highestBound = Double.NEGATIVE_INFINITY;
    private double leastError = Double.POSITIVE_INFINITY;
    private int sinceBest;

    TuckerDescent(TuckerGp start, RowSource source, Rows heldOut, IntPredicate isFree) {
        this.start = start;
        this.source = source;
        this.heldOut = heldOut;
        this.isFree = isFree;
        best = start;
    }

    /** The step that predicts the held-out rows best, or the last if there are none. */
    TuckerGp run(int evaluations) {
        if (evaluations > 0) {
            Lbfgs.minimize(this::evaluate, start.parameters(), evaluations, TOLERANCE_PER_ROW);
        }
        return best;
    }

    /** Minus the bound per row. NaN at every trial point ends the search. */
    private double evaluate(double[] parameters, double[] gradient) {
        if (sinceBest++ > PATIENCE) {
            return Double.NaN;
        }
        TuckerGp trial = start.with(parameters.clone());
        Optional<BestMean> solved = BestMean.attempt(trial, source);
        if (solved.isEmpty()) {
            return Double.NaN;
        }
        TuckerGp gp = trial.withWeights(solved.get().weights());
        long rows = solved.get().rows();
        double bound = TuckerGradient.boundOf(gp, source, gradient);
        Arrays.setAll(gradient, at -> isFree.test(at) ? -gradient[at] / rows : 0);
        if (bound > highestBound) {
            highestBound = bound;
            double error = gp.squaredError(heldOut);
            if (error <= leastError) {
                best = gp;
                leastError = error;
                sinceBest = 0;
            }
        }
        return -bound / rows;
    }
}
