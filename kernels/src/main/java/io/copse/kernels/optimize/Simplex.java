package io.copse.kernels.optimize;

import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/** Commons Math's simplex search (Nelder and Mead, 1965), for a few parameters whose gradient is not at hand. */
public final class Simplex {
    private final ToDoubleFunction<double[]> loss;
    private Minimum best;

    private Simplex(ToDoubleFunction<double[]> loss, double[] start) {
        this.loss = loss;
        best = new Minimum(start.clone(), Double.POSITIVE_INFINITY, 0);
    }

    /** The best point seen. Parameters should vary on a scale of about 1, and a loss that is not finite counts as the worst. */
    public static Minimum minimize(
            ToDoubleFunction<double[]> loss, double[] start, int maxEvaluations, double tolerance) {
        Simplex search = new Simplex(loss, start);
        try {
            new SimplexOptimizer(new SimpleValueChecker(0, tolerance))
                    .optimize(
                            new MaxEval(maxEvaluations),
                            new ObjectiveFunction(search::evaluate),
                            GoalType.MINIMIZE,
                            new InitialGuess(start),
                            new NelderMeadSimplex(start.length));
        } catch (TooManyEvaluationsException spent) {
            // The budget is an ordinary way to end.
        }
        return search.best;
    }

    private double evaluate(double[] point) {
        double value = loss.applyAsDouble(point);
        boolean better = Double.isFinite(value) && value < best.value();
        best = new Minimum(
                better ? point.clone() : best.point(), better ? value : best.value(), best.evaluations() + 1);
        return Double.isFinite(value) ? value : Double.MAX_VALUE;
    }
}
