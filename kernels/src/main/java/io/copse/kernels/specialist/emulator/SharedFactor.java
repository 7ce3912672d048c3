package io.copse.kernels.specialist.emulator;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;

/**
 * The factor of the runs' covariance K, and all that follows from it for any output. Each output has an unknown level and
 * variance, which are integrated out. Q is the inverse of K with the level projected out. Immutable.
 */
public final class SharedFactor {
    private final RunDesign design;
    private final RunKernel kernel;
    private final Cholesky factor;
    private final double[] whitenedOnes;
    private final double levelPrecision;

    public SharedFactor(RunDesign design, RunKernel kernel) {
        this.design = design;
        this.kernel = kernel;
        factor = Cholesky.of(kernel.covariance(design));
        whitenedOnes = factor.whiten(Vectors.filled(design.runs(), 1));
        levelPrecision = Vectors.dot(whitenedOnes, whitenedOnes);
    }

    /** The diagonal of Q: for each run, one over its variance given the others. */
    public double[] leftOutPrecisions() {
        double[] inverse = factor.inverseDiagonal(Indices.range(design.runs()));
        double[] solvedOnes = factor.backSubstitute(whitenedOnes);
        return Vectors.of(inverse.length, run -> inverse[run] - solvedOnes[run] * solvedOnes[run] / levelPrecision);
    }

    /** The part of a prediction that is the same for all outputs. */
    public Reach reach(Points queries) {
        Matrix correlations = kernel.correlations(design.inputs(), queries);
        Matrix whitened = factor.whitenRows(correlations.transposed());
        double[] explained = whitened.rowSquares();
        double[] levelShares = whitened.times(whitenedOnes);
        return new Reach(
                correlations,
                Vectors.of(
                        queries.count(),
                        query -> Math.max(
                                0, 1 - explained[query] + Math.pow(1 - levelShares[query], 2) / levelPrecision)),
                kernel.nugget());
    }

    /** The posterior covariance of one output among the queries, without noise, as a share of its variance. */
    public Matrix covarianceAmong(Points queries) {
        Matrix whitened = factor.whitenRows(kernel.correlations(queries, design.inputs()));
        double[] levelShares = whitened.times(whitenedOnes);
        Matrix unexplained = Matrix.ofColumn(Vectors.of(queries.count(), query -> 1 - levelShares[query]));
        Matrix covariance = kernel.correlations(queries, queries);
        covariance.addProduct(-1, whitened, false, whitened, true);
        covariance.addProduct(1 / levelPrecision, unexplained, false, unexplained, true);
        return covariance;
    }

    Solved solve(OutputSlice slice) {
        Matrix whitened = factor.whitenRows(slice.matrix().copy());
        double[] levels = Matrix.ofColumn(whitened.times(whitenedOnes))
                .scale(1 / levelPrecision)
                .values();
        whitened.addProduct(-1, Matrix.ofColumn(levels), false, Matrix.ofRow(whitenedOnes), false);
        double[] squares = whitened.rowSquares();
        return new Solved(factor.backSubstituteRows(whitened), levels, squares);
    }

    /** The part of an output's negative log likelihood that its values do not enter. */
    double complexity() {
        return (factor.logDeterminant() + Math.log(levelPrecision)) / 2;
    }

    /** Q, which is twice the derivative of {@link #complexity} by K. */
    Matrix projectedInverse() {
        Matrix inverse = factor.inverse().toSymmetric();
        Matrix solvedOnes = Matrix.ofColumn(factor.backSubstitute(whitenedOnes));
        inverse.addProduct(-1 / levelPrecision, solvedOnes, false, solvedOnes, true);
        return inverse;
    }

    /** The rest of the negative log likelihood, summed over the varying outputs and times a share. Twice its derivative by K is added to a matrix. */
    double misfit(OutputSlice slice, double share, Matrix derivative) {
        Solved solved = solve(slice);
        double[] scales = new double[slice.outputs()];
        double logSquares = 0;
        for (int output : slice.varying()) {
            scales[output] = 1 / Math.sqrt(solved.squares[output]);
            logSquares += Math.log(solved.squares[output]);
        }
        Matrix scaled = solved.weights.scaleRows(scales);
        derivative.addProduct(-share * design.freedom(), scaled, true, scaled, false);
        return share * design.freedom() * logSquares / 2;
    }

    /**
     * What the runs say of some queries, as shares of any output's variance.
     *
     * @param correlations a row for each run and a column for each query
     */
    public record Reach(Matrix correlations, double[] variances, double noise) {}

    /** For each output y: Qy as a row, its level, and y'Qy. */
    record Solved(Matrix weights, double[] levels, double[] squares) {}
}
