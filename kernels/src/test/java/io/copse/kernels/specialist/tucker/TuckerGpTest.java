package io.copse.kernels.specialist.tucker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.optimize.Gradients;
import io.copse.kernels.specialist.shared.variational.BestMean;
import io.copse.kernels.specialist.shared.variational.DenseBound;
import io.copse.kernels.specialist.shared.variational.InducedGp;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class TuckerGpTest {
    private static final Rows ROWS = DenseBound.someRows(40, 3, 1);
    private static final RowSource SOURCE = DenseBound.inBlocks(ROWS);
    private static final double[][] GRIDS = {{-1, 0, 1.2}, {-1.3, 0.1, 1}, {-1.4, -0.4, 0.5, 1.5}};

    private static TuckerGp randomGp(int... ranks) {
        TuckerLayout layout = new TuckerLayout(GRIDS, ranks);
        SplittableRandom random = new SplittableRandom(2);
        return new TuckerGp(
                layout,
                random.doubles(layout.parameterCount(), -0.5, 0.2).toArray(),
                random.doubles(layout.stride(3), -1, 1).toArray());
    }

    private static RealMatrix dense(Matrix matrix) {
        return JointGaussian.matrix(matrix.rows(), matrix.columns(), matrix::get);
    }

    /** The first axis varies fastest. */
    private static RealMatrix kronecker(IntFunction<RealMatrix> ofAxis) {
        return IntStream.range(0, 3)
                .mapToObj(ofAxis)
                .reduce((fast, slow) -> {
                    int rows = fast.getRowDimension();
                    int columns = fast.getColumnDimension();
                    return JointGaussian.matrix(
                            rows * slow.getRowDimension(),
                            columns * slow.getColumnDimension(),
                            (i, j) -> fast.getEntry(i % rows, j % columns) * slow.getEntry(i / rows, j / columns));
                })
                .orElseThrow();
    }

    private static RealMatrix gram(TuckerGp gp, int axis) {
        double[] grid = GRIDS[axis];
        return JointGaussian.matrix(
                grid.length,
                grid.length,
                (i, j) -> Math.exp(-Math.pow((grid[i] - grid[j]) / gp.scales().length(axis), 2) / 2)
                        + (i == j ? RbfScales.JITTER : 0));
    }

    private static DenseBound oracle(TuckerGp gp) {
        Points grid = new Points(
                IntStream.range(0, 36)
                        .mapToObj(at -> new double[] {GRIDS[0][at % 3], GRIDS[1][at / 3 % 3], GRIDS[2][at / 9]})
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                36,
                3);
        return new DenseBound(
                kronecker(axis -> gram(gp, axis)).scalarMultiply(gp.scales().variance()),
                JointGaussian.matrix(
                        36, ROWS.count(), (i, j) -> DenseBound.covariance(gp.scales(), grid, i, ROWS.points(), j)),
                ROWS,
                gp.scales());
    }

    @Test
    void theBoundAndThePredictionsEqualThoseOfTheExpandedGrid() {
        for (TuckerGp gp : List.of(randomGp(2, 3, 2), randomGp(1, 1, 1))) {
            List<TuckerAxis> axes = gp.axes();
            double variance = gp.scales().variance();
            RealMatrix spread = kronecker(axis -> MatrixUtils.inverse(MatrixUtils.inverse(gram(gp, axis))
                    .add(MatrixUtils.inverse(MatrixUtils.createRealDiagonalMatrix(axes.get(axis).sites)))));
            double[] heights = kronecker(axis -> dense(axes.get(axis).factor))
                    .scalarMultiply(1 / Math.sqrt(variance))
                    .operate(gp.core());

            oracle(gp).assertMatches(gp, heights, spread.scalarMultiply(variance));
        }
    }

    @Test
    void aFullCoreGivesTheBestMeanAndStaysUnderTheCollapsedBound() {
        TuckerGp full = randomGp(3, 3, 4);
        InducedGp best = BestMean.of(full, SOURCE).gp();
        DenseBound oracle = oracle(full);

        assertThat(best.posterior().apply(ROWS.points()).mean()).containsExactly(oracle.bestMean(), within(1e-8));
        assertThat(List.of(
                        full.bound(SOURCE),
                        best.bound(SOURCE),
                        oracle.collapsed(),
                        DenseBound.exact(full.scales(), ROWS).logLikelihood()))
                .isSorted();
    }

    @Test
    void theGradientMatchesFiniteDifferences() {
        TuckerGp start = randomGp(2, 2, 3);
        Gradients.check(
                (parameters, gradient) -> {
                    TuckerGp moved = start.with(parameters);
                    TuckerGp gp = moved.withWeights(BestMean.of(moved, SOURCE).weights());
                    double bound = TuckerGradient.boundOf(gp, SOURCE, gradient);
                    assertThat(bound).isCloseTo(gp.bound(SOURCE), within(1e-9));
                    return bound;
                },
                start.parameters(),
                1e-5);
    }

    @Test
    void theDivergenceKeepsItsDigitsOnAGridOfTrillions() {
        Rows rows = DenseBound.someRows(50, 20, 3);
        TuckerGp gp = new TuckerSearch(6, 4, 0, 0).start(new RbfScales(new double[22]), rows);

        // Each axis keeps all but about 1e-15 of its variance, so the true value is nearly 0.
        assertThat(gp.layout().gridSize()).isGreaterThan(1e15);
        assertThat(gp.divergence()).isCloseTo(0, within(1e-9));
    }

    @Test
    void theSearchFindsFactorsThatTheKernelDoesNotSuggest() {
        Rows rows = DenseBound.someRows(200, 2, 4);
        Rows heldOut = DenseBound.someRows(100, 2, 5);
        TuckerSearch kronecker = new TuckerSearch(0, 1, 40, 0);
        TuckerGp start = kronecker.start(new RbfScales(new double[] {0, -3, 0, 0}), rows);

        assertThat(BestMean.of(start, RowSource.inMemory(rows, 1)).gp().squaredError(heldOut))
                .isGreaterThan(30);
        assertThat(kronecker.explore(start, rows, heldOut, 1).squaredError(heldOut))
                .isLessThan(10);
    }

    @Test
    void leavingOneOutEqualsARefit() {
        TuckerGp gp = randomGp(2, 3, 2);
        Rows first = ROWS.select(new int[] {0});
        InducedGp without = BestMean.of(
                        gp,
                        DenseBound.inBlocks(
                                ROWS.select(IntStream.range(1, ROWS.count()).toArray())))
                .gp();

        assertThat(BestMean.of(gp, SOURCE).leaveOneOut(first).mean())
                .containsExactly(without.posterior().apply(first.points()).mean(), within(1e-9));
    }
}
