package io.copse.kernels.optimize;

import breeze.optimize.DiffFunction;
import breeze.optimize.FirstOrderException;
import breeze.optimize.FirstOrderMinimizer;
import breeze.optimize.FirstOrderMinimizer.State;
import breeze.optimize.LBFGS;
import breeze.optimize.StrongWolfeLineSearch;
import breeze.util.LazyLogger;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import org.slf4j.helpers.NOPLogger;
import scala.Tuple2;

/** One silent search by Breeze's L-BFGS and cubic line search, with bounded steps and a cap on evaluations. */
final class BudgetedLbfgs extends LBFGS<Object> {
    /** Parameters are mostly logarithms, and a factor of e^2 is as far as a quadratic model of them can be trusted. */
    private static final double LARGEST_MOVE = 2;

    private static final int REMEMBERED_STEPS = 12;
    private static final int MOST_INTERPOLATIONS = 12;
    private static final int MOST_HALVINGS = 30;
    private static final int SMALL_GAINS_TO_STOP = 3;
    private static final LazyLogger SILENT = new LazyLogger(NOPLogger.NOP_LOGGER);

    private record Probe(double[] point, double value, double[] gradient) {}

    private final Objective objective;
    private final int maxEvaluations;
    private final double tolerance;
    private int evaluations;
    private int smallGains;
    private Probe best;

    private BudgetedLbfgs(Objective objective, double[] start, int maxEvaluations, double tolerance) {
        super(FirstOrderMinimizer.searchFailed(), REMEMBERED_STEPS, BreezeAdapters.ARRAYS);
        this.objective = objective;
        this.maxEvaluations = maxEvaluations;
        this.tolerance = tolerance;
        best = probe(start);
    }

    static Minimum search(Objective objective, double[] start, int maxEvaluations, double tolerance) {
        BudgetedLbfgs search = new BudgetedLbfgs(objective, start, maxEvaluations, tolerance);
        if (Double.isFinite(search.best.value)) {
            // Every step ends at the best point, so Breeze asks for no other outside a line search.
            search.minimizeAndReturnState(
                    BreezeAdapters.diffFunction(point -> new Tuple2<>(search.best.value, search.best.gradient)), start);
        }
        return new Minimum(search.best.point, search.best.value, search.evaluations);
    }

    /** A failure makes Breeze forget the curvature, and a second in a row ends its search. */
    @Override
    public double determineStepSize(
            State<Object, Object, ApproximateInverseHessian<Object>> state,
            DiffFunction<Object> function,
            Object descent) {
        double[] direction = (double[]) descent;
        Probe origin = best;
        double largest = Arrays.stream(direction).map(Math::abs).max().orElse(0);

        double first = state.history().historyLength() == 0 ? 1 / largest : Math.min(1, LARGEST_MOVE / largest);
        try {
            if (smallGains < SMALL_GAINS_TO_STOP && Vectors.dot(direction, origin.gradient) < 0) {
                new SilentLineSearch()
                        .minimize(BreezeAdapters.diffFunction(step -> along(origin, direction, (Double) step)), first);
            }
        } catch (FirstOrderException unfinished) {
            // A lower point is worth keeping even if the line search wanted a lower one.
        }
        if (best.value >= origin.value) {
            throw new FirstOrderException("No lower point");
        }
        smallGains = origin.value - best.value < tolerance ? smallGains + 1 : 0;
        return Vectors.dot(Vectors.plus(best.point, -1, origin.point), direction) / Vectors.dot(direction, direction);
    }

    @Override
    @SuppressWarnings("rawtypes") // Only the erased signature overrides both of the inherited ones.
    public Object takeStep(State state, Object direction, double step) {
        return best.point;
    }

    @Override
    public LazyLogger logger() {
        return SILENT;
    }

    /**
     * The value and the slope at a step along a line. A lower point is reported as flat, so that the line search takes it:
     * on a tight budget, evaluations are better spent on a new direction than on Wolfe's curvature condition.
     */
    private Tuple2<Double, Object> along(Probe origin, double[] direction, double step) {
        if (evaluations >= maxEvaluations || !Double.isFinite(step)) {
            throw new FirstOrderException("No further trial");
        }
        Probe trial = step == 0 ? origin : probe(Vectors.plus(origin.point, step, direction));
        best = trial.value < best.value ? trial : best;
        return new Tuple2<>(trial.value, trial.value < origin.value ? 0 : Vectors.dot(trial.gradient, direction));
    }

    private Probe probe(double[] point) {
        evaluations++;
        double[] gradient = new double[point.length];
        double value = objective.evaluate(point, gradient);
        boolean usable = Double.isFinite(value) && Double.isFinite(Vectors.dot(gradient, gradient));
        return new Probe(point, usable ? value : Double.POSITIVE_INFINITY, gradient);
    }

    private static final class SilentLineSearch extends StrongWolfeLineSearch {
        SilentLineSearch() {
            super(MOST_INTERPOLATIONS, MOST_HALVINGS);
        }

        @Override
        public LazyLogger logger() {
            return SILENT;
        }
    }
}
