package io.copse.kernels.specialist.randomised;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.optimize.Gradients;
import io.copse.kernels.specialist.shared.variational.BestMean;
import io.copse.kernels.specialist.shared.variational.DenseBound;
import io.copse.kernels.specialist.shared.variational.InducedGp;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class RandomisedGpTest {
    private static final Rows ROWS = DenseBound.someRows(30, 2, 1);
    private static final RowSource SOURCE = DenseBound.inBlocks(ROWS);
    private static final RbfScales SCALES = new RbfScales(new double[] {0.2, -2, -0.5, -0.2});
    private static final int SIZE = 8;
    private static final RandomisedGp GP =
            shaken(RandomisedGp.of(SCALES, DenseBound.someRows(SIZE, 2, 2).points(), 0.2), 3);

    /** A poor preconditioner, so that solves take several steps. */
    private static final RandomisedGp STALE = shaken(GP, 4);

    private static RandomisedGp shaken(RandomisedGp gp, long seed) {
        return gp.with(Vectors.plus(
                gp.parameters(),
                1,
                new SplittableRandom(seed)
                        .doubles(gp.parameters().length, -0.15, 0.15)
                        .toArray()));
    }

    private static DenseBound oracle() {
        Points inducing = GP.inducing();
        RbfScales scales = GP.scales();
        return new DenseBound(
                JointGaussian.matrix(
                        SIZE,
                        SIZE,
                        (i, j) -> DenseBound.covariance(scales, inducing, i, inducing, j)
                                * (i == j ? 1 + RbfScales.JITTER : 1)),
                JointGaussian.matrix(
                        SIZE, ROWS.count(), (i, j) -> DenseBound.covariance(scales, inducing, i, ROWS.points(), j)),
                ROWS,
                scales);
    }

    /** Returns the largest standard error. */
    private static double assertUnbiased(int draws, Supplier<double[]> estimate, double[] exact) {
        double[] sums = new double[exact.length];
        double[] squares = new double[exact.length];
        for (int draw = 0; draw < draws; draw++) {
            double[] errors = Vectors.plus(estimate.get(), -1, exact);
            Vectors.addScaled(sums, 1, errors);
            Arrays.setAll(squares, at -> squares[at] + errors[at] * errors[at]);
        }
        double[] standardErrors =
                Vectors.of(exact.length, at -> Math.sqrt(squares[at] - sums[at] * sums[at] / draws) / draws);
        for (int at = 0; at < exact.length; at++) {
            assertThat(sums[at] / draws).as("entry %d", at).isCloseTo(0, within(4 * standardErrors[at]));
        }
        return Arrays.stream(standardErrors).max().orElseThrow();
    }

    @Test
    void theBoundAndThePredictionsEqualTheDenseOnes() {
        DenseBound oracle = oracle();
        RealMatrix sites = MatrixUtils.createRealDiagonalMatrix(GP.siteVariances());

        oracle.assertMatches(
                GP,
                MatrixUtils.inverse(oracle.gram().add(sites)).operate(GP.siteLabels()),
                MatrixUtils.inverse(MatrixUtils.inverse(oracle.gram()).add(MatrixUtils.inverse(sites))));
    }

    @Test
    void aSiteAtEveryRowGivesTheExactGp() {
        Rows rows = Rows.unweighted(ROWS.points(), ROWS.labels());
        RandomisedGp start = new RandomisedSearch(100, 1, false, 0, 0, 0).start(SCALES, rows);
        System.arraycopy(rows.labels(), 0, start.parameters(), start.labelsAt(), rows.count());
        JointGaussian exact = DenseBound.exact(SCALES, rows);
        Posterior found = start.posterior().apply(rows.points());

        // The jitter is all that differs.
        assertThat(start.bound(DenseBound.inBlocks(rows))).isCloseTo(exact.logLikelihood(), within(3e-4));
        assertThat(found.mean()).containsExactly(exact.mean(), within(1e-5));
        assertThat(found.variance()).containsExactly(exact.variance(), within(1e-5));
    }

    @Test
    void theNormalEquationsGiveTheBestMean() {
        InducedGp best = BestMean.of(GP, SOURCE).gp();

        assertThat(best.posterior().apply(ROWS.points()).mean()).containsExactly(oracle().bestMean(), within(1e-9));
        assertThat(best.bound(SOURCE)).isStrictlyBetween(GP.bound(SOURCE), oracle().collapsed());
    }

    @Test
    void theExactGradientMatchesFiniteDifferences() {
        Gradients.check(
                (parameters, gradient) -> {
                    RandomisedGp gp = GP.with(parameters);
                    Vectors.addScaled(gradient, 1, RandomisedGradient.exact(gp, SOURCE, 1));
                    return gp.bound(SOURCE);
                },
                GP.parameters());
    }

    @Test
    void aFullSetOfProbesAndConvergedSolvesGiveTheExactGradient() {
        double[] found = new RandomisedGradient(STALE, new RouletteSolver(1e-12, 1e-12))
                .estimate(GP, SOURCE, 1, Matrix.identity(SIZE), new SplittableRandom(1));

        assertThat(found).containsExactly(RandomisedGradient.exact(GP, SOURCE, 1), within(1e-6));
    }

    @Test
    void solvesThatStopAtRandomAreUnbiased() {
        Matrix system = GP.gramWithSites().toSymmetric();
        double[] target = GP.siteLabels();
        RouletteSolver solver = new RouletteSolver(0.5, 1e-9);
        Matrix preconditioner = Cholesky.of(STALE.gramWithSites()).inverse().toSymmetric();
        SplittableRandom random = new SplittableRandom(1);

        assertThat(assertUnbiased(
                        20_000,
                        () -> solver.solve(system, preconditioner, Matrix.ofRow(target), random)
                                .values(),
                        Cholesky.of(GP.gramWithSites()).solve(target)))
                .isBetween(1e-7, 1e-3);
    }

    @Test
    void gradientsFromBatchesProbesAndStoppedSolvesAreUnbiased() {
        RandomisedGradient estimator = new RandomisedGradient(STALE, new RouletteSolver(0.1, 1e-9));
        SplittableRandom random = new SplittableRandom(1);
        double[] exact = RandomisedGradient.exact(GP, SOURCE, 1);

        double standardError = assertUnbiased(
                3000,
                () -> estimator.estimate(
                        GP,
                        RowSource.inMemory(ROWS.select(Indices.sample(30, 15, random)), 1),
                        2,
                        RandomisedGradient.signs(4, SIZE, random),
                        random),
                exact);

        assertThat(standardError).isLessThan(0.02 * Math.sqrt(Vectors.dot(exact, exact)));
    }

    @Test
    void stepsOnBatchesAndOnAllRowsRaiseTheBound() {
        Rows rows = DenseBound.someRows(300, 2, 5);
        Rows heldOut = DenseBound.someRows(100, 2, 6);
        RowSource source = DenseBound.inBlocks(rows);
        for (boolean exact : new boolean[] {false, true}) {
            RandomisedSearch search = new RandomisedSearch(SIZE, 5, exact, 100, 20, 1);
            RandomisedGp start = search.start(SCALES, rows);
            double before = BestMean.of(start, source).gp().bound(source);

            assertThat(search.explore(start, rows, heldOut, 1).bound(source)).isGreaterThan(before + 100);
            assertThat(search.refine(start, source, 1, heldOut).bound(source)).isGreaterThan(before + 50);
        }
    }
}
