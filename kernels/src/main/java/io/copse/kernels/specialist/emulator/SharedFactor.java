package io.copse.kernels.specialist.emulator;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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
        List<Matrix> known = new ArrayList<>();
        return new Reach(
                correlations,
                Vectors.of(
                        queries.count(),
                        query -> Math.max(
                                0, 1 - explained[query] + Math.pow(1 - levelShares[query], 2) / levelPrecision)),
                kernel.nugget(),
                () -> {
                    if (known.isEmpty()) {
                        known.add(influences(correlations));
                    }
                    return known.get(0);
                });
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

    private Matrix influences(Matrix correlations) {
        Matrix whitened = factor.whitenRows(correlations.transposed());
        double[] levelShares = whitened.times(whitenedOnes);
        whitened.addProduct(
                1 / levelPrecision,
                Matrix.ofColumn(Vectors.of(levelShares.length, query -> 1 - levelShares[query])),
                false,
                Matrix.ofRow(whitenedOnes),
                false);
        return factor.backSubstituteRows(whitened);
    }

    Solved solve(OutputSlice slice) {
        return solve(slice, slice.gaps().isEmpty() ? Matrix.zeros(0, 0) : projectedInverse());
    }

    /** Q is read only if the slice has gaps. */
    Solved solve(OutputSlice slice, Matrix projectedInverse) {
        Solved solved = solve(slice.matrix().copy());
        if (slice.gaps().isEmpty()) {
            return solved;
        }
        Matrix filled = slice.matrix().copy();
        for (MissingRuns gap : slice.gaps()) {
            Cholesky block = gap.factorIn(projectedInverse);
            int[] runs = gap.runs();
            for (int output : gap.outputs()) {
                double[] excess = block.solve(Vectors.of(runs.length, at -> solved.weights.get(output, runs[at])));
                IntStream.range(0, runs.length).forEach(at -> filled.add(output, runs[at], -excess[at]));
            }
        }
        return solve(filled);
    }

    /** Of complete outputs, which are overwritten. */
    private Solved solve(Matrix values) {
        Matrix whitened = factor.whitenRows(values);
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
        Matrix inverse = slice.gaps().isEmpty() ? Matrix.zeros(0, 0) : projectedInverse();
        Solved solved = solve(slice, inverse);
        int[] present = slice.present();
        double[] scales = new double[slice.outputs()];
        double logSquares = 0;
        for (int output : slice.varying()) {
            double freedom = (present[output] - 1.0) / design.freedom();
            scales[output] = Math.sqrt(freedom) / Math.sqrt(solved.squares[output]);
            logSquares += freedom * Math.log(solved.squares[output]);
        }
        Matrix scaled = solved.weights.scaleRows(scales);
        derivative.addProduct(-share * design.freedom(), scaled, true, scaled, false);
        return share * design.freedom() * logSquares / 2
                + (slice.gaps().isEmpty() ? 0 : complexityOfGaps(slice, inverse, share, derivative));
    }

    /** As {@link #misfit}, for what the missing runs take out of the {@link #complexity}. */
    private static double complexityOfGaps(OutputSlice slice, Matrix inverse, double share, Matrix derivative) {
        Matrix covariances = Matrix.zeros(slice.runs(), slice.runs());
        double sum = 0;
        for (MissingRuns gap : slice.gaps()) {
            double weight = share
                    * Arrays.stream(gap.outputs())
                            .filter(output -> slice.spreads()[output] > 0)
                            .count();
            Cholesky block = gap.factorIn(inverse);
            Matrix covariance = block.inverse().toSymmetric();
            sum += weight * block.logDeterminant() / 2;
            for (int column = 0; column < block.size(); column++) {
                for (int row = 0; row < block.size(); row++) {
                    covariances.add(gap.runs()[row], gap.runs()[column], weight * covariance.get(row, column));
                }
            }
        }
        derivative.addProduct(-1, inverse.times(covariances), false, inverse, false);
        return sum;
    }

    /**
     * What the runs say of some queries, as shares of any output's variance.
     *
     * @param correlations a row for each run and a column for each query
     * @param influences how much each run counts in a mean, in a row for each query; computed when first asked for, by one thread
     */
    public record Reach(Matrix correlations, double[] variances, double noise, Supplier<Matrix> influences) {}

    /** For each output y: Qy as a row, its level, and y'Qy. */
    record Solved(Matrix weights, double[] levels, double[] squares) {}
}
