package io.copse.kernels.optimize;

/**
 * Breeze's L-BFGS (Liu and Nocedal, 1989) for objectives that are costly and may fail. Spark brings Breeze and Scala, and
 * only a search loads them, so scoring needs neither.
 */
public final class Lbfgs {
    private Lbfgs() {}

    /**
     * Searches downhill from a start, which is left unchanged. Parameters should vary on a scale of about 1.
     *
     * @param maxEvaluations the most calls of the objective; the start is always evaluated
     * @param tolerance the search ends when three steps running each lower the value by less than this
     */
    public static Minimum minimize(Objective objective, double[] start, int maxEvaluations, double tolerance) {
        return BudgetedLbfgs.search(objective, start.clone(), maxEvaluations, tolerance);
    }

    /** Loads Breeze, so that the first search need not wait for it. */
    public static void preload() {
        Objective bowl = (point, gradient) -> {
            gradient[0] = Math.sinh(point[0]);
            return Math.cosh(point[0]);
        };
        minimize(bowl, new double[] {0.3}, 8, 0);
    }
}
