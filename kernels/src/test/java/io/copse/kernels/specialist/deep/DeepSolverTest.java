package io.copse.kernels.specialist.deep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.optimize.Gradients;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DeepSolverTest {
    private static final int ROWS = 25;
    private static final double[] TIMES =
            Vectors.of(ROWS, row -> row == 8 ? 7 + Math.sin(7) / 3 : row + Math.sin(row) / 3);
    private static final Rows SERIES = new Rows(
            new Points(TIMES, ROWS, 1),
            Vectors.of(ROWS, row -> Math.sin(row * row / 40.0)),
            Vectors.of(ROWS, row -> 1 + row % 2));
    private static final double[] QUERIES = DoubleStream.concat(Arrays.stream(TIMES), DoubleStream.of(-2, 5.4, 27))
            .toArray();

    @ParameterizedTest
    @EnumSource(names = {"CUBATURE", "EXTENDED", "MAP", "PARTICLES"})
    void withParentsThatStandStillItIsTheDenseGp(DeepSolver solver) {
        DeepPrior given = new DeepPrior(1, -0.2, -3, 5, 0, 0, false);
        DeepPrior prior = solver == DeepSolver.MAP
                ? new ParentMap(SERIES, given).search(200).prior()
                : given;
        JointGaussian dense = JointGaussian.condition(
                QUERIES.length,
                (one, other) -> Math.exp(2 * prior.logMagnitude())
                        * JointGaussian.matern32((QUERIES[one] - QUERIES[other]) / Math.exp(prior.logLength())),
                SERIES.labels(),
                Vectors.of(ROWS, row -> prior.noise() / SERIES.weights()[row]));

        dense.assertEquals(solver.solve(SERIES, given, 1).signal(QUERIES), 1e-8);
        assertThat(new GaussianSmoother(SERIES, prior, solver != DeepSolver.EXTENDED).logLikelihood())
                .isCloseTo(dense.logLikelihood(), within(1e-8));
    }

    @Test
    void givenPathsItIsTheGpOfTheMultipliedSteps() {
        double[] logLengths = Vectors.of(ROWS, row -> 1 + Math.cos(row));
        double[] logMagnitudes = Vectors.of(ROWS, row -> Math.sin(row / 3.0) / 2);
        // Each state's covariance with the latest.
        List<RealMatrix> withLatest = new ArrayList<>();
        double[][] covariance = new double[ROWS][ROWS];
        for (int row = 0; row < ROWS; row++) {
            double rate = Math.sqrt(3) / Math.exp(logLengths[row]);
            double gap = row == 0 ? 1e3 : TIMES[row] - TIMES[row - 1];
            RealMatrix step = MatrixUtils.createRealMatrix(new double[][] {
                        {1 + rate * gap, gap}, {-rate * rate * gap, 1 - rate * gap}
                    })
                    .scalarMultiply(Math.exp(-rate * gap));
            RealMatrix still = MatrixUtils.createRealDiagonalMatrix(new double[] {1, rate * rate})
                    .scalarMultiply(Math.exp(2 * logMagnitudes[row]));
            RealMatrix own = still.add(step.multiply((row == 0 ? still : withLatest.get(row - 1)).subtract(still))
                    .multiply(step.transpose()));
            withLatest.replaceAll(step::multiply);
            withLatest.add(own);
            for (int earlier = 0; earlier <= row; earlier++) {
                covariance[earlier][row] = withLatest.get(earlier).getEntry(0, 0);
                covariance[row][earlier] = covariance[earlier][row];
            }
        }
        DeepPrior prior = new DeepPrior(0, 0, -3, 1, 0, 0, false);
        JointGaussian dense = JointGaussian.condition(
                ROWS,
                (one, other) -> covariance[one][other],
                SERIES.labels(),
                Vectors.of(ROWS, row -> prior.noise() / SERIES.weights()[row]));
        PathSmoother smoother = new PathSmoother(SERIES, prior, logLengths, logMagnitudes);

        dense.assertEquals(DeepPosterior.of(SERIES, prior, smoother.moments).signal(TIMES), 1e-8);
        assertThat(smoother.logLikelihood).isCloseTo(dense.logLikelihood(), within(1e-8));
    }

    @Test
    void aRoughSignalIsTheDenseGpOfMatern12() {
        DeepPrior prior = new DeepPrior(1, 0, -3, 5, 0, 0, true);
        JointGaussian dense = JointGaussian.condition(
                QUERIES.length,
                (one, other) -> Math.exp(-Math.abs(QUERIES[one] - QUERIES[other]) / Math.E),
                SERIES.labels(),
                Vectors.of(ROWS, row -> prior.noise() / SERIES.weights()[row]));

        dense.assertEquals(DeepSolver.PARTICLES.solve(SERIES, prior, 1).signal(QUERIES), 1e-8);
        assertThat(new ParentParticles(SERIES, prior, 20_000).logLikelihood(1))
                .isCloseTo(dense.logLikelihood(), within(0.1));
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "true, 0", "false, 4", "true, 4"})
    void theMapsGradient(boolean rough, double grandparentLength) {
        ParentMap map = new ParentMap(SERIES, new DeepPrior(1, 0, -3, 3, 1.5, 0.5, rough, grandparentLength));
        Gradients.check(map, Vectors.of(map.parameterCount(), at -> Math.sin(at * at)));
    }

    @ParameterizedTest
    @EnumSource
    void theLengthShrinksAlongAChirp(DeepSolver solver) {
        SplittableRandom random = new SplittableRandom(1);
        Rows chirp = Rows.unweighted(
                new Points(Vectors.of(300, row -> row), 300, 1),
                Vectors.of(300, row -> Math.sin(50 * Math.pow(row / 300.0, 3)) + 0.1 * random.nextGaussian()));
        double[] lengths = solver.fit(chirp, 2, 1)
                .posterior()
                .parent(new double[] {60, 280}, true)
                .mean();

        assertThat(lengths[0]).isGreaterThan(2 * lengths[1]);
    }
}
