package io.copse.kernels.specialist.multiscale;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The oracle: a plain GP with a given prior variance, and a given covariance between different observations. */
final class DenseSparseGp {
    private final ToDoubleBiFunction<double[], double[]> kernel;
    private final double variance;
    private final Rows rows;
    private final LUDecomposition factor;
    private final RealVector solvedLabels;

    private DenseSparseGp(ToDoubleBiFunction<double[], double[]> kernel, Parameters parameters, Rows rows) {
        this.kernel = kernel;
        this.rows = rows;
        variance = parameters.variance();
        RealMatrix covariance = MatrixUtils.createRealMatrix(rows.count(), rows.count());
        for (int row = 0; row < rows.count(); row++) {
            covariance.setRowVector(row, covariances(rows.points(), row));
            covariance.setEntry(row, row, variance + parameters.noise() / rows.weights()[row]);
        }
        factor = new LUDecomposition(covariance);
        solvedLabels = factor.getSolver().solve(new ArrayRealVector(rows.labels()));
    }

    static DenseSparseGp exact(Parameters parameters, Rows rows) {
        return new DenseSparseGp((x, z) -> squaredExponential(parameters, x, z), parameters, rows);
    }

    /** Snelson and Ghahramani's model, with the centres as pseudo-inputs. */
    static DenseSparseGp fitc(Parameters parameters, Rows rows) {
        return lowRank(
                parameters,
                rows,
                (i, x) -> squaredExponential(parameters, centre(parameters, i), x),
                (i, j) -> squaredExponential(parameters, centre(parameters, i), centre(parameters, j)));
    }

    /** The paper's formulas as they stand, with normalised Gaussian densities. */
    static DenseSparseGp multiscale(Parameters parameters, Rows rows) {
        double[] origin = new double[parameters.dimensions()];
        RealVector kernelWidths = kernelWidths(parameters);
        double scale = parameters.variance() / density(origin, origin, kernelWidths);
        return lowRank(parameters, rows, (i, x) -> density(x, centre(parameters, i), widths(parameters, i)), (i, j) -> {
            RealVector widths = widths(parameters, i).add(widths(parameters, j)).subtract(kernelWidths);
            return density(centre(parameters, i), centre(parameters, j), widths) / scale;
        });
    }

    double loss() {
        double misfit = solvedLabels.dotProduct(new ArrayRealVector(rows.labels()));
        return (misfit + Math.log(factor.getDeterminant()) + rows.count() * Math.log(2 * Math.PI)) / 2;
    }

    double mean(Points queries, int query) {
        return covariances(queries, query).dotProduct(solvedLabels);
    }

    double variance(Points queries, int query) {
        RealVector covariances = covariances(queries, query);
        return variance - covariances.dotProduct(factor.getSolver().solve(covariances));
    }

    private static DenseSparseGp lowRank(
            Parameters parameters,
            Rows rows,
            BiFunction<Integer, double[], Double> basis,
            BiFunction<Integer, Integer, Double> innerProduct) {
        int size = parameters.size();
        RealMatrix gram = MatrixUtils.createRealMatrix(size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                gram.setEntry(i, j, innerProduct.apply(i, j) * (i == j ? 1 + GaussianBasis.JITTER : 1));
            }
        }
        DecompositionSolver solver = new LUDecomposition(gram, 0).getSolver();
        return new DenseSparseGp(
                (x, z) -> vector(size, i -> basis.apply(i, x))
                        .dotProduct(solver.solve(vector(size, i -> basis.apply(i, z)))),
                parameters,
                rows);
    }

    private RealVector covariances(Points points, int point) {
        double[] x = points.select(new int[] {point}).values();
        return vector(
                rows.count(),
                row -> kernel.applyAsDouble(
                        x, rows.points().select(new int[] {row}).values()));
    }

    private static double squaredExponential(Parameters parameters, double[] x, double[] z) {
        RealVector widths = kernelWidths(parameters);
        return parameters.variance() * density(x, z, widths) / density(x, x, widths);
    }

    private static double density(double[] x, double[] centre, RealVector widths) {
        double density = 1;
        for (int k = 0; k < x.length; k++) {
            double width = widths.getEntry(k);
            density *= Math.exp(-Math.pow(x[k] - centre[k], 2) / (2 * width)) / Math.sqrt(2 * Math.PI * width);
        }
        return density;
    }

    private static double[] centre(Parameters parameters, int i) {
        return vector(parameters.dimensions(), k -> parameters.values()[parameters.centreAt(i, k)])
                .toArray();
    }

    private static RealVector kernelWidths(Parameters parameters) {
        return vector(parameters.dimensions(), k -> Math.exp(parameters.values()[Parameters.widthAt(k)]));
    }

    private static RealVector widths(Parameters parameters, int i) {
        return vector(parameters.dimensions(), k -> (1 + Math.exp(parameters.values()[parameters.stretchAt(i, k)])) / 2)
                .ebeMultiply(kernelWidths(parameters));
    }

    private static RealVector vector(int size, IntToDoubleFunction entry) {
        return new ArrayRealVector(IntStream.range(0, size).mapToDouble(entry).toArray());
    }
}
