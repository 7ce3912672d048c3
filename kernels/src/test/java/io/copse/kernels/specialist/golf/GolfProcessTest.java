package io.copse.kernels.specialist.golf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.GridLines;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.MaternDynamics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GolfProcessTest {
    private static final double[] STEPS = {0, 1, 2, 3, 3.4, 5, 8};
    private static final double[][] SITES = {{0, 1, 2.5}, {0, 1}};
    private static final int CELLS = 6 * STEPS.length;
    private static final double NOISE = 0.3;
    private static final GolfParameters PARAMETERS = new GolfParameters(
            new double[] {2.5, 1, 0.5, -1},
            new double[] {1.5, 0.7, 1, -0.5},
            new SiteTrends(new double[] {-1, -2}, new double[] {-0.5, -1.5}));
    private static final double[] VALUES =
            new SplittableRandom(1).doubles(CELLS, -2, 2).toArray();

    private static GolfLoadings loadings(int order, int first, int second) {
        MaternDynamics kernel = new MaternDynamics(order, 2);
        return new GolfLoadings(List.of(
                GolfLoadings.patterns(SITES[0], kernel, first), GolfLoadings.patterns(SITES[1], kernel, second)));
    }

    private static double matern(int order, double distance) {
        double reach = Math.sqrt(2.0 * order - 1) * Math.abs(distance);
        return (1 + (order > 1 ? reach : 0) + (order > 2 ? reach * reach / 3 : 0)) * Math.exp(-reach);
    }

    /** Of the field, with two patterns along each axis. */
    private static JointGaussian.Covariance covariance(int order) {
        List<Matrix> axes = loadings(order, 2, 2).axes();
        return (one, other) -> {
            double[] line = SiteTrends.basis(STEPS)[1];
            double lines = line[one / 6] * line[other / 6];
            double sum = one % 6 == other % 6 ? Math.exp(-0.5) + lines * Math.exp(-1.5) : 0;
            for (int factor = 0; factor < 4; factor++) {
                double along = matern(
                        order,
                        (STEPS[one / 6] - STEPS[other / 6])
                                / Math.exp(PARAMETERS.logLengths()[factor]));
                sum += axes.get(0).get(one % 3, factor % 2)
                        * axes.get(1).get(one % 6 / 3, factor / 2)
                        * axes.get(0).get(other % 3, factor % 2)
                        * axes.get(1).get(other % 6 / 3, factor / 2)
                        * Math.exp(PARAMETERS.logVariances()[factor])
                        * (along + Math.exp(-1) + lines * Math.exp(-2));
            }
            return NOISE * sum;
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aCompleteGridHasTheDenseLikelihoodAndMean(int order) {
        JointGaussian dense = JointGaussian.condition(CELLS, covariance(order), VALUES, Vectors.filled(CELLS, NOISE));
        GolfProcess process = new GolfProcess(STEPS, order, PARAMETERS);
        GolfLoadings loadings = loadings(order, 2, 2);

        assertThat(process.weigh(ProjectedGrid.of(VALUES, loadings, STEPS)).logLikelihood(PARAMETERS, NOISE))
                .isCloseTo(dense.logLikelihood(), within(1e-8));
        assertThat(process.smooth(VALUES, loadings)).containsExactly(dense.mean(), within(1e-8));
    }

    @Test
    void allFactorsWithTheEigenvaluesAsVariancesAreTheSeparableProcess() {
        JointGaussian.Covariance sites = (one, other) -> matern(3, (SITES[0][one % 3] - SITES[0][other % 3]) / 2)
                * matern(3, (SITES[1][one / 3] - SITES[1][other / 3]) / 2);
        GolfLoadings loadings = loadings(3, 3, 2);
        double[] logEigenvalues = Vectors.of(6, factor -> {
            double[] pattern = loadings.combine(new double[][] {Vectors.of(6, at -> at == factor ? 1 : 0)});
            return Math.log(
                    Vectors.dot(pattern, JointGaussian.matrix(6, 6, sites).operate(pattern)) / NOISE);
        });
        GolfParameters separable = new GolfParameters(
                logEigenvalues,
                Vectors.filled(6, Math.log(3)),
                new SiteTrends(Vectors.filled(2, -50), Vectors.filled(2, -50)));
        JointGaussian dense = JointGaussian.condition(
                CELLS,
                (one, other) -> sites.of(one % 6, other % 6) * matern(3, (STEPS[one / 6] - STEPS[other / 6]) / 3),
                VALUES,
                Vectors.filled(CELLS, NOISE));

        assertThat(new GolfProcess(STEPS, 3, separable)
                        .weigh(ProjectedGrid.of(VALUES, loadings, STEPS))
                        .logLikelihood(separable, NOISE))
                .isCloseTo(dense.logLikelihood(), within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "3, 3"})
    void drawsAtFixedParametersAreThoseOfDenseKriging(int order, int reflections) {
        // The last site has no value at all, and some cells are trusted only in part.
        double[] trust = Vectors.of(CELLS, cell -> cell % 6 == 5 || cell % 5 == 1 ? 0 : cell % 4 == 0 ? 0.3 : 1);
        JointGaussian dense = JointGaussian.condition(
                CELLS, covariance(order), VALUES, Vectors.of(CELLS, cell -> NOISE / Math.max(1e-12, trust[cell])));
        GolfProcess process = new GolfProcess(STEPS, order, PARAMETERS);
        GolfLoadings loadings = loadings(order, 2, 2);
        GapSampler sampler = new GapSampler(VALUES, trust, VALUES);
        GolfMoments moments = new GolfMoments(CELLS);
        SplittableRandom random = new SplittableRandom(2);
        for (int sweep = 0; sweep < 8000; sweep++) {
            sampler.sweep(process, loadings, NOISE, reflections, random, moments::add);
        }

        for (int cell = 0; cell < CELLS; cell++) {
            assertThat(moments.mean(cell))
                    .isCloseTo(dense.mean()[cell], within(0.12 * Math.sqrt(dense.variance()[cell])));
            assertThat(moments.variance(cell) / dense.variance()[cell]).isBetween(0.9, 1.1);
        }
    }

    @Test
    void halvesThatLieApartDisagree() {
        GolfDraws.HalfChain[] halves = IntStream.range(0, 2)
                .mapToObj(half -> new GolfDraws.HalfChain(new double[] {1, 2 * half}, new double[] {1, 1}, half, 0.5))
                .toArray(GolfDraws.HalfChain[]::new);
        GolfDraws draws = new GolfDraws(halves, new LagVariogram[0], 1, 20);

        assertThat(new double[] {draws.disagreement(0), draws.disagreement(1), draws.disagreementOnNoise()})
                .containsExactly(new double[] {1, Math.sqrt(3), Math.sqrt(2)}, within(1e-12));
    }

    @Test
    void offTheLinesARandomWalkHasTheVarianceOfItsBridge() {
        LagVariogram walk = new LagVariogram(2, new double[] {0.02, 0.04, 0.08});

        assertThat(walk.interpolationError(0.5, 1.5)).isCloseTo(0.01 * 0.5 * 1.5 / 2, within(1e-12));
        assertThat(walk.change(30)).isCloseTo(0.3, within(1e-12));
        assertThat(walk.change(1e300)).isEqualTo(2);
    }

    @Test
    void onlyEvenLinesAreCompleted() {
        assertThat(GridLines.completed(new double[] {0, 2, 8, 10})).containsExactly(0, 2, 4, 6, 8, 10);
        assertThat(GridLines.completed(new double[] {0, 2, 5})).containsExactly(0, 2, 5);
        assertThat(GridLines.completed(new double[] {0, 1, 100})).containsExactly(0, 1, 100);
    }
}
