package io.copse.kernels.temporal;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.optimize.Objective;
import java.util.ArrayList;
import java.util.List;

/**
 * A few weighted points that stand for a posterior: the mode, and a step either way along each axis of its curvature,
 * weighted by the density there. It is a reduced form of the design of Rue, Martino and Chopin (2009), "Approximate Bayesian
 * inference for latent Gaussian models by using integrated nested Laplace approximations".
 */
record SigmaPoints(List<double[]> points, double[] shares) {
    private static final double DIFFERENCE = 1e-3;

    /** In deviations. Three points so placed integrate a normal's first five moments. */
    private static final double REACH = Math.sqrt(3);

    private static final double LEAST_SHARE = 0.01;

    /**
     * @param loss the negative log posterior
     * @param free the coordinates to vary
     * @param widest for each coordinate, the prior's deviation
     */
    static SigmaPoints around(Objective loss, double[] mode, int[] free, double[] widest) {
        double[] slope = new double[mode.length];
        double least = loss.evaluate(mode, slope);
        Triangle curvature = Triangle.zeros(free.length);
        for (int column = 0; column < free.length; column++) {
            double[] moved = mode.clone();
            moved[free[column]] += DIFFERENCE;
            double[] movedSlope = new double[mode.length];
            loss.evaluate(moved, movedSlope);
            for (int row = 0; row <= column; row++) {
                curvature.set(row, column, (movedSlope[free[row]] - slope[free[row]]) / DIFFERENCE);
            }
            curvature.set(column, column, Math.max(curvature.get(column, column), Math.pow(widest[free[column]], -2)));
        }
        List<double[]> points = new ArrayList<>(List.of(mode));
        // With more than three axes the mode would get a negative weight, so it keeps a little and the spread is less.
        List<Double> weights = new ArrayList<>(List.of(Math.max(1.0, 6 - 2 * free.length)));
        Cholesky.attempt(curvature).ifPresent(factor -> {
            for (int axis = 0; axis < 2 * free.length; axis++) {
                double[] unit = new double[free.length];
                unit[axis / 2] = axis % 2 == 0 ? REACH : -REACH;
                double[] step = factor.backSubstitute(unit);
                double[] point = mode.clone();
                for (int at = 0; at < free.length; at++) {
                    double most = REACH * widest[free[at]];
                    point[free[at]] += Math.max(-most, Math.min(most, step[at]));
                }
                double rise = Math.max(0, loss.evaluate(point, new double[mode.length]) - least);
                double weight = Math.exp(REACH * REACH / 2 - rise);
                if (weight > LEAST_SHARE * 2 * free.length) {
                    points.add(point);
                    weights.add(weight);
                }
            }
        });
        double total = weights.stream().mapToDouble(weight -> weight).sum();
        return new SigmaPoints(
                points, weights.stream().mapToDouble(weight -> weight / total).toArray());
    }
}
