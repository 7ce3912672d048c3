package io.copse.kernels.specialist.doublysparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.optimize.Gradients;
import io.copse.kernels.temporal.SeriesKernel;
import io.copse.kernels.temporal.SeriesModel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class SparseGpTest {
    private static final int ROWS = 30;
    private static final double NOISE = 0.09;
    private static final RowLikelihood GAUSSIAN = new RowLikelihood(RowLikelihood.Law.GAUSSIAN, NOISE);
    private static final SeriesModel MATERN = kernel("matern32", 0, 0, 0);

    /** The rows' inputs, two of them tied, and then some queries. */
    private static final double[] INPUTS = DoubleStream.concat(
                    new SplittableRandom(1).doubles(ROWS - 2, 0, 10), DoubleStream.of(4, 4, -2, 3.3, 12))
            .toArray();

    private static final double[] LABELS = Vectors.of(ROWS, row -> Math.sin(INPUTS[row]) + 0.3 * Math.sin(row * row));
    private static final double[] COUNTS = Vectors.of(ROWS, row -> Math.rint(2 * Math.exp(LABELS[row]) - 1));

    private static SeriesModel kernel(String text, double... parameters) {
        return SeriesKernel.of(KernelSpec.parse(text), List.of(), Points.zeros(1, 1))
                .at(parameters);
    }

    private static Points points(int count) {
        return new Points(Vectors.of(2 * count, at -> at % 2 == 0 ? INPUTS[at / 2] : 0), count, 2);
    }

    private static NaturalGradients fit(SeriesModel kernel, double[] knots, RowLikelihood likelihood, double[] labels) {
        NaturalGradients fit = new NaturalGradients(List.of(new KnotChain(kernel, knots)), false, likelihood);
        assertThat(fit.ascend(NaturalGradients.RowPass.over(Rows.unweighted(points(ROWS), labels)), 100, 1e-13))
                .isTrue();
        return fit;
    }

    private static double[] everyInput() {
        return KnotChain.knotsAmong(Arrays.copyOf(INPUTS, ROWS), ROWS);
    }

    @Test
    void withAKnotAtEveryInputItIsTheDenseGp() {
        NaturalGradients fit = fit(
                kernel("matern32 + oscillator(3)", 0, 0, -1, Math.log(5), Math.log(3), 0),
                everyInput(),
                GAUSSIAN,
                LABELS);
        JointGaussian dense = JointGaussian.condition(
                INPUTS.length,
                (one, other) -> {
                    double lag = Math.abs(INPUTS[one] - INPUTS[other]);
                    return JointGaussian.matern32(lag)
                            + Math.exp(-2 - lag / 5)
                                    * (Math.cos(2 * Math.PI * lag / 3)
                                            + 3 / (10 * Math.PI) * Math.sin(2 * Math.PI * lag / 3));
                },
                LABELS,
                Vectors.filled(ROWS, NOISE));

        assertThat(fit.bound()).isCloseTo(dense.logLikelihood(), within(1e-8));
        dense.assertEquals(fit.gp().latent(points(INPUTS.length)), 1e-8);
    }

    @Test
    void anyKnotsGiveTitsiasBoundOnValuesAndSlopes() {
        double[] knots = {1, 2.5, 6, 9};
        // The covariance at a lag, and its first two derivatives.
        BiFunction<Integer, Double, Double> derivative = (order, lag) -> order == 0
                ? JointGaussian.matern32(lag)
                : -3 * (order == 1 ? lag : 1 - Math.sqrt(3) * Math.abs(lag)) * Math.exp(-Math.sqrt(3) * Math.abs(lag));
        RealMatrix inducing = JointGaussian.matrix(
                8,
                8,
                (one, other) -> (other % 2 == 0 ? 1 : -1)
                        * derivative.apply(one % 2 + other % 2, knots[one / 2] - knots[other / 2]));
        RealMatrix cross = JointGaussian.matrix(
                8, ROWS, (state, row) -> derivative.apply(state % 2, knots[state / 2] - INPUTS[row]));
        RealMatrix explained =
                cross.transpose().multiply(MatrixUtils.inverse(inducing)).multiply(cross);
        double bound = JointGaussian.condition(ROWS, explained::getEntry, LABELS, Vectors.filled(ROWS, NOISE))
                        .logLikelihood()
                - (ROWS - explained.getTrace()) / (2 * NOISE);

        NaturalGradients fit = fit(MATERN, knots, GAUSSIAN, LABELS);
        assertThat(fit.bound()).isCloseTo(bound, within(1e-8));
        fit.ascend(NaturalGradients.RowPass.over(Rows.unweighted(points(ROWS), LABELS)), 1, 0);
        assertThat(fit.bound())
                .isCloseTo(bound, within(1e-8))
                .isLessThan(fit(MATERN, new double[] {1, 2.5, 4, 6, 9}, GAUSSIAN, LABELS)
                        .bound());
    }

    @Test
    void countsGetTheBestDenseGaussian() {
        JointGaussian.ofCounts(
                        INPUTS.length,
                        (one, other) -> JointGaussian.matern32(INPUTS[one] - INPUTS[other]),
                        COUNTS,
                        new double[ROWS],
                        true)
                .assertEquals(
                        fit(MATERN, everyInput(), RowLikelihood.of(RowLikelihood.Law.POISSON), COUNTS)
                                .gp()
                                .latent(points(INPUTS.length)),
                        1e-6);
    }

    @Test
    void aSumOfCurvesHasTheDenseMean() {
        Points points = new Points(
                Vectors.of(3 * ROWS, at -> at % 3 == 2 ? 0 : INPUTS[(at / 3 + 7 * (at % 3)) % ROWS]), ROWS, 3);
        NaturalGradients fit = new NaturalGradients(
                List.of(new KnotChain(MATERN, everyInput()), new KnotChain(MATERN, everyInput())), false, GAUSSIAN);
        fit.ascend(NaturalGradients.RowPass.over(Rows.unweighted(points, LABELS)), 500, 1e-12);

        assertThat(fit.gp().latent(points).mean())
                .containsExactly(
                        JointGaussian.condition(
                                        ROWS,
                                        (one, other) -> JointGaussian.matern32(
                                                        points.get(one, 0) - points.get(other, 0))
                                                + JointGaussian.matern32(points.get(one, 1) - points.get(other, 1)),
                                        LABELS,
                                        Vectors.filled(ROWS, NOISE))
                                .mean(),
                        within(1e-4));
    }

    @Test
    void theWarpsGradient() {
        WarpLearner warp = new WarpLearner(
                Rows.unweighted(points(ROWS), LABELS),
                new SparseLearner.Hyperparameters(List.of(kernel("matern52", 0, 0.5, 0)), GAUSSIAN),
                20);
        Gradients.check(warp, Vectors.of(warp.parameterCount(), at -> Math.sin(at)), 1e-4);
    }
}
