package io.copse.kernels.optimize;

import static io.copse.kernels.optimize.Curvature.dot;
import static io.copse.kernels.optimize.Curvature.plus;

import java.util.Arrays;

/**
 * L-BFGS (Liu and Nocedal, 1989) for objectives that are costly and may fail. The line search backtracks from a
 * bounded step, so that most iterations cost one evaluation and a value that is not finite only shortens the step.
 *
 * <p>Spark brings Breeze's L-BFGS, but merely loading its vector classes takes as long as a whole search of ours.
 */
public final class Lbfgs {
    /** Parameters are mostly logarithms, and a factor of e^2 is as far as a quadratic model of them can be trusted. */
    private static final double LARGEST_MOVE = 2;

    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final int MOST_BACKTRACKS = 20;
    private static final int SMALL_GAINS_TO_STOP = 3;

    private record Probe(double[] point, double value, double[] gradient) {}

    private final Objective objective;
    private final int maxEvaluations;
    private int evaluations;

    private Lbfgs(Objective objective, int maxEvaluations) {
        this.objective = objective;
        this.maxEvaluations = maxEvaluations;
    }

    /**
     * Searches downhill from a start, which is left unchanged. Parameters should vary on a scale of about 1.
     *
     * @param maxEvaluations the most calls of the objective; the start is always evaluated
     * @param tolerance the search ends when three steps running each lower the value by less than this
     */
    public static Minimum minimize(Objective objective, double[] start, int maxEvaluations, double tolerance) {
        return new Lbfgs(objective, maxEvaluations).search(start.clone(), tolerance);
    }

    private Minimum search(double[] start, double tolerance) {
        Probe best = probe(start);
        Curvature curvature = new Curvature();
        int smallGains = 0;
        while (evaluations < maxEvaluations && smallGains < SMALL_GAINS_TO_STOP && Double.isFinite(best.value)) {
            Probe next = lineSearch(best, curvature.descentDirection(best.gradient), curvature.isEmpty());
            if (next.value >= best.value) {
                if (curvature.isEmpty()) {
                    break;
                }
                curvature.forget();
                continue;
            }
            curvature.observe(plus(next.point, -1, best.point), plus(next.gradient, -1, best.gradient));
            smallGains = best.value - next.value < tolerance ? smallGains + 1 : 0;
            best = next;
        }
        return new Minimum(best.point, best.value, evaluations);
    }

    /** The lowest point found along a direction, which is the origin if none is lower. */
    private Probe lineSearch(Probe origin, double[] direction, boolean unscaled) {
        double slope = dot(direction, origin.gradient);
        double largest = Arrays.stream(direction).map(Math::abs).max().orElse(0);
        double length = unscaled ? 1 / largest : Math.min(1, LARGEST_MOVE / largest);
        Probe best = origin;
        for (int tries = 0; slope < 0 && tries < MOST_BACKTRACKS && evaluations < maxEvaluations; tries++) {
            Probe trial = probe(plus(origin.point, length, direction));
            best = trial.value < best.value ? trial : best;
            double rise = trial.value - origin.value;
            if (rise <= SUFFICIENT_DECREASE * length * slope) {
                break;
            }
            // The minimum of the parabola through both values, kept between a tenth and a half of the last step.
            length *= Math.max(0.1, Math.min(0.5, -0.5 * slope * length / (rise - slope * length)));
        }
        return best;
    }

    private Probe probe(double[] point) {
        evaluations++;
        double[] gradient = new double[point.length];
        double value = objective.evaluate(point, gradient);
        boolean usable = Double.isFinite(value) && Double.isFinite(dot(gradient, gradient));
        return new Probe(point, usable ? value : Double.POSITIVE_INFINITY, gradient);
    }
}
