package io.copse.kernels.specialist.replicates;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.optimize.Lbfgs;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Two Matérn 5/2 kernels on a grid: the shared curve's, and that of a trial's own departure from it.
 *
 * @param parameters the logarithms of the shared variance and length, of the own variance and length, and of the noise
 */
public record TrialKernel(double[] grid, double[] parameters) implements Serializable {
    public static final int PARAMETERS = 5;
    static final int SHARED = 0;
    static final int OWN = 2;
    static final int NOISE = 4;

    private static final double LEAST_NOISE = 1e-8;
    private static final double PRIOR_DEVIATION = 3;
    private static final int EVALUATIONS = 60;

    /** A log likelihood that adds its gradient. */
    interface Evidence {
        double evaluate(TrialKernel kernel, double[] gradient);
    }

    /** Under a weak prior. */
    static TrialKernel learn(double[] grid, Evidence evidence, double tolerance) {
        double span = grid.length > 1 ? grid[grid.length - 1] - grid[0] : 1;
        double[] start = {-0.5, Math.log(span / 10), -1.5, Math.log(span / 5), -2};
        return new TrialKernel(
                grid,
                Lbfgs.minimize(
                                (point, gradient) -> {
                                    double loss = -evidence.evaluate(new TrialKernel(grid, point), gradient);
                                    for (int at = 0; at < PARAMETERS; at++) {
                                        double away = (point[at] - start[at]) / PRIOR_DEVIATION;
                                        loss += away * away / 2;
                                        gradient[at] = away / PRIOR_DEVIATION - gradient[at];
                                    }
                                    return loss;
                                },
                                start,
                                EVALUATIONS,
                                tolerance)
                        .point());
    }

    public double noise() {
        return LEAST_NOISE + Math.exp(parameters[NOISE]);
    }

    double variance(int curve) {
        return Math.exp(parameters[curve]);
    }

    /** A row for each time. A time that is not finite is unrelated to the grid. */
    Matrix covariance(int curve, double[] times) {
        Matrix matrix = Matrix.zeros(times.length, grid.length);
        double rate = Matern.MATERN52.rate() * Math.exp(-parameters[curve + 1]);
        double variance = variance(curve);
        Arrays.setAll(
                matrix.values(),
                at -> variance
                        * Matern.MATERN52.correlation(
                                rate * Math.abs(times[at % times.length] - grid[at / times.length])));
        return matrix;
    }

    /** Turns a derivative by a curve's matrix on the grid into those by its two parameters. */
    void addGradient(int curve, Matrix byCovariance, double[] gradient) {
        double rate = Matern.MATERN52.rate() * Math.exp(-parameters[curve + 1]);
        double variance = variance(curve);
        for (int column = 0; column < grid.length; column++) {
            for (int row = 0; row < grid.length; row++) {
                double reach = rate * Math.abs(grid[row] - grid[column]);
                gradient[curve] += byCovariance.get(row, column) * variance * Matern.MATERN52.correlation(reach);
                gradient[curve + 1] += byCovariance.get(row, column) * variance * Matern.MATERN52.byLogLength(reach);
            }
        }
    }

    /** The own curve's covariance, plus a noise for each time. */
    Cholesky factorOwn(double[] noises) {
        Triangle covariance = Triangle.of(covariance(OWN, grid));
        IntStream.range(0, grid.length).forEach(at -> covariance.addToDiagonal(at, noises[at]));
        return Cholesky.of(covariance);
    }
}
