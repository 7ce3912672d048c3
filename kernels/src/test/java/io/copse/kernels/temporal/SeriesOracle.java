package io.copse.kernels.temporal;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The textbook Gaussian process for any kernel, sharing no code with the fast ones. */
public final class SeriesOracle {
    /** A covariance between two points. */
    public interface Kernel extends ToDoubleBiFunction<double[], double[]> {}

    private final Kernel kernel;
    private final Rows rows;
    private final CholeskyDecomposition factor;
    private final RealVector solved;

    public SeriesOracle(Kernel kernel, double noiseVariance, Rows rows) {
        this.kernel = kernel;
        this.rows = rows;
        RealMatrix covariance = new Array2DRowRealMatrix(rows.count(), rows.count());
        for (int row = 0; row < rows.count(); row++) {
            covariance.setRowVector(row, cross(kernel, point(rows.points(), row)));
            covariance.addToEntry(row, row, noiseVariance / rows.weights()[row]);
        }
        factor = new CholeskyDecomposition(covariance, Double.MAX_VALUE, 0);
        solved = solve(new ArrayRealVector(rows.labels()));
    }

    public static double[] point(Points points, int row) {
        return points.select(new int[] {row}).values();
    }

    /** The closed form for 1, 2 or 3 states. */
    public static double matern(int states, double length, double distance) {
        double r = Math.min(1e4, Math.sqrt(2.0 * states - 1) * Math.abs(distance) / length);
        return Math.exp(-r) * (1 + (states > 1 ? r : 0) + (states > 2 ? r * r / 3 : 0));
    }

    public double logLikelihood() {
        double halfLogDeterminant = IntStream.range(0, rows.count())
                .mapToDouble(row -> Math.log(factor.getL().getEntry(row, row)))
                .sum();
        return -0.5 * (solved.dotProduct(new ArrayRealVector(rows.labels())) + rows.count() * Math.log(2 * Math.PI))
                - halfLogDeterminant;
    }

    /** The posterior mean of one summand of the kernel. */
    public double mean(Kernel summand, double[] query) {
        return cross(summand, query).dotProduct(solved);
    }

    public double variance(Kernel summand, double[] query) {
        RealVector cross = cross(summand, query);
        return summand.applyAsDouble(query, query) - cross.dotProduct(solve(cross));
    }

    /** The same process without one row. */
    public SeriesOracle without(int row, double noiseVariance) {
        int[] others =
                IntStream.range(0, rows.count()).filter(other -> other != row).toArray();
        return new SeriesOracle(kernel, noiseVariance, rows.select(others));
    }

    public RealVector solve(RealVector vector) {
        return factor.getSolver().solve(vector);
    }

    public RealVector cross(Kernel summand, double[] query) {
        return new ArrayRealVector(IntStream.range(0, rows.count())
                .mapToDouble(row -> summand.applyAsDouble(query, point(rows.points(), row)))
                .toArray());
    }
}
