package io.copse.kernels.specialist.exactmatern;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.ConditionedGp;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients;
import io.copse.kernels.specialist.shared.solve.VecchiaPreconditioner;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The posterior under a {@link ProductMatern} and a trend, by conjugate gradients on {@link FastProduct}s. Means and the
 * trend are exact. An exact variance takes a solve for each query, as in the paper; the alternative conditions on the
 * query's nearest rows only, which can overstate the variance but never understate it.
 */
public final class IterativeGp implements ConditionedGp {
    static final int NEAREST_ROWS = 64;

    private static final double TOLERANCE = 1e-8;

    /** The error of a variance is the square of that of its solve. */
    private static final double VARIANCE_TOLERANCE = 1e-6;

    private static final int PROBES = 4;
    private static final int QUERIES_PER_SOLVE = 16;

    /** A row's leverage on the trend is below 1, but its estimate from the nearest rows need not be. */
    private static final double MOST_LEVERAGE = 0.99;

    private final ProductMatern kernel;
    private final Cell cell;
    private final LabelSolve solution;
    private final TrendFit trend;
    private final boolean exactVariance;

    /**
     * @param solved the labels and each term of the trend, times the inverse of the labels' covariance
     */
    private record LabelSolve(Matrix solved, double logDeterminant, boolean converged) {}

    private IterativeGp(ProductMatern kernel, Cell cell, LabelSolve solution, boolean exactVariance) {
        this.kernel = kernel;
        this.cell = cell;
        this.solution = solution;
        this.exactVariance = exactVariance;
        trend = TrendFit.of(cell, solution.solved);
    }

    /**
     * Its variances come from the nearest rows.
     *
     * @param rows at distinct points, in random order
     */
    public static IterativeGp fit(ProductMatern kernel, Trend trend, Rows rows, long seed) {
        Cell cell = new Cell(rows, trend);
        VecchiaPreconditioner preconditioner = cell.preconditioner(kernel, cell.stencils());
        ConjugateGradients solve =
                cell.solve(kernel, preconditioner, cell.targets(preconditioner.draw(PROBES, seed)), TOLERANCE);
        int kept = 1 + cell.trendTerms;
        double logDeterminant = preconditioner.logDeterminant()
                + IntStream.range(kept, kept + PROBES)
                        .mapToDouble(solve::logDeterminantRatio)
                        .average()
                        .orElseThrow();
        Matrix solved = solve.solutions().block(0, 0, kept, rows.count());
        return new IterativeGp(kernel, cell, new LabelSolve(solved, logDeterminant, solve.converged()), false);
    }

    public static IterativeGp read(
            ProductMatern kernel, Trend trend, Rows rows, BinaryReader in, boolean exactVariance) {
        Cell cell = new Cell(rows, trend);
        int kept = 1 + cell.trendTerms;
        Matrix solved = new Matrix(in.readDoubles(kept * rows.count()), kept, rows.count());
        return new IterativeGp(kernel, cell, new LabelSolve(solved, in.readDouble(), in.readBoolean()), exactVariance);
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeDoubles(solution.solved.values());
        out.writeDouble(solution.logDeterminant);
        out.writeBoolean(solution.converged);
    }

    @Override
    public double noiseVariance() {
        return kernel.noiseVariance();
    }

    @Override
    public Posterior predict(Points queries) {
        Matrix sums = weightedCovariances(trend.weights(), queries);
        Matrix basis = cell.basis(queries);
        double[] trendVariances = trendDoubt(sums, basis).rowSquares();
        double[] variances = exactVariance ? exactVariances(queries) : localVariances(queries);
        Posterior posterior = Posterior.zeros(queries.count());
        double[] trendMeans = basis.transposed().times(trend.coefficients());
        for (int query = 0; query < queries.count(); query++) {
            posterior.mean()[query] = trendMeans[query] + sums.get(0, query);
            posterior.variance()[query] = variances[query] + trendVariances[query];
            posterior.priorVariance()[query] = kernel.variance() + trendVariances[query];
        }
        return posterior;
    }

    /** Exact, so it takes a solve for each query. */
    @Override
    public Matrix covariance(Points queries) {
        Matrix covariance = covariances(queries, 0, queries.count(), queries);
        solveInBatches(
                queries,
                (first, solved) -> covariance.addBlock(
                        first, 0, weightedCovariances(solved, queries).scale(-1)));
        Matrix doubt = trendDoubt(weightedCovariances(trend.weights(), queries), cell.basis(queries));
        covariance.addProduct(1, doubt, false, doubt, true);
        return covariance.mirrorUpper();
    }

    /** The variance comes from the nearest rows, and so overstates the error of the mean in the same proportion. */
    @Override
    public Posterior leaveOneOut(int[] leftOut) {
        Rows rows = cell.rows;
        Posterior posterior = Posterior.zeros(leftOut.length);
        for (int i = 0; i < leftOut.length; i++) {
            int row = leftOut[i];
            int[] others = Arrays.stream(cell.tree.nearest(rows.points(), row, NEAREST_ROWS + 1, rows.count()))
                    .filter(other -> other != row)
                    .toArray();
            double noise = kernel.noiseVariance() / rows.weights()[row];
            double withoutTrend = kernel.varianceGiven(rows, others, rows.points(), row) + noise;
            double leverage = 0;
            for (int term = 1; term <= cell.trendTerms; term++) {
                leverage += withoutTrend * Math.pow(trend.weights().get(term, row), 2);
            }
            double variance = withoutTrend / (1 - Math.min(MOST_LEVERAGE, leverage));
            posterior.mean()[i] = rows.labels()[row] - trend.weights().get(0, row) * variance;
            posterior.variance()[i] = Math.max(0, variance - noise);
            posterior.priorVariance()[i] = kernel.variance() + (variance - withoutTrend);
        }
        return posterior;
    }

    /** Its log determinant is a Monte Carlo estimate. */
    @Override
    public double loss() {
        double logDeterminant = solution.logDeterminant + trend.logDeterminant();
        return (misfit() + logDeterminant + cell.rows.count() * Math.log(2 * Math.PI)) / 2;
    }

    @Override
    public double misfit() {
        return trend.weights().times(cell.rows.labels())[0];
    }

    @Override
    public double jitter() {
        return 0;
    }

    @Override
    public List<String> warnings() {
        return solution.converged
                ? List.of()
                : List.of("Conjugate gradients had not converged after " + Cell.MOST_ITERATIONS
                        + " steps, so means are approximate; a rougher kernel or smaller cells converge sooner");
    }

    private Matrix weightedCovariances(Matrix weights, Points queries) {
        return cell.product.times(kernel.axes(), weights, queries).scale(kernel.variance());
    }

    /** A row for each query, whose inner products are the covariances due to not knowing the trend. */
    private Matrix trendDoubt(Matrix sums, Matrix basis) {
        Matrix doubt = Matrix.zeros(basis.columns(), cell.trendTerms);
        for (int query = 0; query < basis.columns(); query++) {
            double[] whitened = trend.precision().whiten(basis.column(query));
            for (int term = 0; term < whitened.length; term++) {
                doubt.set(query, term, whitened[term] - sums.get(1 + term, query));
            }
        }
        return doubt;
    }

    private double[] localVariances(Points queries) {
        double[] variances = new double[queries.count()];
        Arrays.setAll(variances, query -> {
            int[] nearest = cell.tree.nearest(queries, query, NEAREST_ROWS, cell.rows.count());
            return kernel.varianceGiven(cell.rows, nearest, queries, query);
        });
        return variances;
    }

    private double[] exactVariances(Points queries) {
        double[] variances = new double[queries.count()];
        solveInBatches(queries, (first, solved) -> {
            double[] explained = solved.rowDots(covariances(queries, first, solved.rows(), cell.rows.points()));
            for (int i = 0; i < explained.length; i++) {
                variances[first + i] = Math.max(0, kernel.variance() - explained[i]);
            }
        });
        return variances;
    }

    /** Hands over the first query of each batch, and the batch's covariances with the rows, solved. */
    private void solveInBatches(Points queries, BiConsumer<Integer, Matrix> use) {
        VecchiaPreconditioner preconditioner = cell.preconditioner(kernel, cell.stencils());
        for (int first = 0; first < queries.count(); first += QUERIES_PER_SOLVE) {
            int count = Math.min(QUERIES_PER_SOLVE, queries.count() - first);
            Matrix targets = covariances(queries, first, count, cell.rows.points());
            use.accept(
                    first,
                    cell.solve(kernel, preconditioner, targets, VARIANCE_TOLERANCE)
                            .solutions());
        }
    }

    private Matrix covariances(Points queries, int first, int count, Points others) {
        AxisKernel[] axes = kernel.axes();
        Matrix correlations = Matrix.zeros(count, others.count());
        for (int other = 0; other < others.count(); other++) {
            for (int i = 0; i < count; i++) {
                correlations.set(i, other, AxisKernel.product(axes, 0, queries, first + i, others, other));
            }
        }
        return correlations.scale(kernel.variance());
    }
}
