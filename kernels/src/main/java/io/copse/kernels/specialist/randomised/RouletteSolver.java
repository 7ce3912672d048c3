package io.copse.kernels.specialist.randomised;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Preconditioned conjugate gradients that stop early at random, and weight the later steps by the inverse of the chance of
 * reaching them (Filippone and Engler, 2015). The mean over the draws is the solution at the tight tolerance.
 *
 * @param loose the relative residual from which each further step may be the last
 * @param tight the relative residual at which every solve ends
 */
record RouletteSolver(double loose, double tight) {
    /** The j-th step past the loose tolerance is taken with the chance exp(-rate j). */
    private static final double STOPPING_RATE = 1;

    /** Rounding can take a solve past the matrix's size in steps, which would be enough in exact arithmetic. */
    private static final int MOST_STEPS_PER_COLUMN = 4;

    /**
     * Solves for each row of the targets, with stopping draws of its own.
     *
     * @param preconditioner near the matrix's inverse
     */
    Matrix solve(Matrix matrix, Matrix preconditioner, Matrix targets, SplittableRandom random) {
        int count = targets.rows();
        Matrix estimates = Matrix.zeros(count, targets.columns());
        Matrix residuals = targets.copy();
        Matrix directions = residuals.times(preconditioner);
        double[] startingNorms = residuals.rowDots(directions);
        // A norm of zero marks a solve that has ended.
        double[] norms = startingNorms.clone();
        double[] weights = Vectors.filled(count, 1);
        int[] gambles = new int[count];
        for (int step = 0;
                step < MOST_STEPS_PER_COLUMN * matrix.columns()
                        && Arrays.stream(norms).anyMatch(norm -> norm > 0);
                step++) {
            Matrix products = directions.times(matrix);
            double[] curvatures = products.rowDots(directions);
            double[] sizes = Vectors.of(count, row -> norms[row] > 0 ? norms[row] / curvatures[row] : 0);
            Vectors.addScaled(
                    estimates.values(),
                    1,
                    directions
                            .copy()
                            .scaleRows(Vectors.of(count, row -> weights[row] * sizes[row]))
                            .values());
            Vectors.addScaled(residuals.values(), -1, products.scaleRows(sizes).values());
            Matrix descents = residuals.times(preconditioner);
            double[] next = residuals.rowDots(descents);
            double[] momenta = new double[count];
            for (int row = 0; row < count; row++) {
                boolean goesOn = norms[row] > 0 && next[row] > tight * tight * startingNorms[row];
                if (goesOn && (gambles[row] > 0 || next[row] < loose * loose * startingNorms[row])) {
                    double odds = Math.exp(STOPPING_RATE * gambles[row]++);
                    goesOn = random.nextDouble() * odds < 1;
                    weights[row] *= odds;
                }
                momenta[row] = goesOn ? next[row] / norms[row] : 0;
                norms[row] = goesOn ? next[row] : 0;
            }
            Vectors.addScaled(directions.scaleRows(momenta).values(), 1, descents.values());
        }
        return estimates;
    }
}
