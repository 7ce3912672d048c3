package io.copse.partitioning.calibration;

import io.copse.kernels.data.Vectors;
import java.util.function.Function;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;

/** Minimises a convex loss of a few coefficients by Newton's steps, each halved until it helps. */
final class Newton {
    private static final int MOST_STEPS = 50;

    private Newton() {}

    /** A loss with its first and second derivatives. */
    record Expansion(double loss, double[] gradient, double[][] hessian) {
        private double[] step() {
            return new LUDecomposition(new Array2DRowRealMatrix(hessian), 0)
                    .getSolver()
                    .solve(new ArrayRealVector(gradient))
                    .toArray();
        }
    }

    /** Stops when a step promises to gain less than the tolerance. */
    static double[] minimise(Function<double[], Expansion> loss, double[] start, double tolerance) {
        double[] at = start;
        Expansion best = loss.apply(at);
        double[] step = best.step();
        for (int round = 0; round < MOST_STEPS && Vectors.dot(step, best.gradient) > tolerance; round++) {
            double[] tried = Vectors.plus(at, -1, step);
            Expansion next = loss.apply(tried);
            if (next.loss < best.loss) {
                at = tried;
                best = next;
                step = best.step();
            } else {
                step = Vectors.plus(step, -0.5, step);
            }
        }
        return at;
    }
}
