package io.copse.kernels.specialist.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.optimize.Gradients;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParallelPartialGpTest {
    private static final int RUNS = 25;
    private static final int OUTPUTS = 12;
    private static final RunDesign DESIGN = new RunDesign(points(RUNS, 1), Vectors.of(RUNS, run -> 0.5 + run % 3));
    private static final RunKernel KERNEL = new RunKernel(Matern.MATERN52, new double[] {1.5, 2.5}, 0.02);
    private static final OutputSlice SLICE = simulate();

    private static Points points(int count, long seed) {
        return new Points(new SplittableRandom(seed).doubles(2L * count, -2, 2).toArray(), count, 2);
    }

    private static OutputSlice simulate() {
        SplittableRandom random = new SplittableRandom(3);
        return OutputSlice.of(
                Vectors.of(RUNS * OUTPUTS, at -> {
                    int output = at % OUTPUTS;
                    double x = DESIGN.inputs().get(at / OUTPUTS, 0);
                    return output
                            + (1 + output)
                                    * (Math.sin(x * (1 + output / 8.0))
                                            + Math.cos(DESIGN.inputs().get(at / OUTPUTS, 1))
                                            + 0.1 * random.nextGaussian());
                }),
                RUNS);
    }

    private static double correlation(RunKernel kernel, Points first, int one, Points second, int other) {
        double x = Math.sqrt(5)
                * Math.hypot(
                        (first.get(one, 0) - second.get(other, 0)) / kernel.lengths()[0],
                        (first.get(one, 1) - second.get(other, 1)) / kernel.lengths()[1]);
        return (1 + x + x * x / 3) * Math.exp(-x);
    }

    /** Universal kriging's system: the covariance of some runs, bordered by ones. */
    private static LUDecomposition bordered(RunKernel kernel, int[] runs) {
        int n = runs.length;
        return new LUDecomposition(JointGaussian.matrix(
                n + 1,
                n + 1,
                (i, j) -> i == n || j == n
                        ? (i == j ? 0 : 1)
                        : correlation(kernel, DESIGN.inputs(), runs[i], DESIGN.inputs(), runs[j])
                                + (i == j ? kernel.nugget() / DESIGN.weights()[runs[i]] : 0)));
    }

    private static RealVector values(int output, int[] runs) {
        return new ArrayRealVector(
                Vectors.of(runs.length + 1, at -> at < runs.length ? SLICE.value(output, runs[at]) : 0));
    }

    private static RealVector towards(Points queries, int query, int[] runs) {
        return new ArrayRealVector(Vectors.of(
                runs.length + 1,
                at -> at < runs.length ? correlation(KERNEL, DESIGN.inputs(), runs[at], queries, query) : 1));
    }

    private static List<RunKernelSearch.Misfit> pass(RunKernel kernel) {
        return Stream.of(Indices.range(5), IntStream.range(5, OUTPUTS).toArray())
                .map(part -> RunKernelSearch.misfit(DESIGN, kernel, SLICE.select(part)))
                .toList();
    }

    @Test
    void eachOutputIsUniversalKrigingWithStudentsVariance() {
        SharedFactor factor = new SharedFactor(DESIGN, KERNEL);
        EmulatedOutputs outputs = EmulatedOutputs.of(factor, SLICE, factor.leftOutPrecisions(), false)
                .outputs();
        Points queries = points(5, 2);
        SharedFactor.Reach reach = factor.reach(queries);
        int[] all = Indices.range(RUNS);
        DecompositionSolver dense = bordered(KERNEL, all).getSolver();
        for (int query = 0; query < queries.count(); query++) {
            RealVector shares = dense.solve(towards(queries, query, all));
            assertThat(factor.covarianceAmong(queries).get(query, 0))
                    .isCloseTo(
                            correlation(KERNEL, queries, query, queries, 0)
                                    - shares.dotProduct(towards(queries, 0, all)),
                            within(1e-10));
            for (int output = 0; output < OUTPUTS; output++) {
                RealVector y = values(output, all);
                double variance = y.dotProduct(dense.solve(y)) / (RUNS - 3);
                assertThat(new double[] {
                            outputs.mean(reach, query, output),
                            outputs.means(reach).get(output, query),
                            outputs.variance(reach, query, output, false),
                            outputs.noise(reach, output)
                        })
                        .containsExactly(
                                new double[] {
                                    shares.dotProduct(y),
                                    shares.dotProduct(y),
                                    variance * (1 - shares.dotProduct(towards(queries, query, all))),
                                    variance * KERNEL.nugget()
                                },
                                within(1e-10));
            }
        }
    }

    @Test
    void aRunLeftOutIsPredictedAsByAFitWithoutIt() {
        SharedFactor factor = new SharedFactor(DESIGN, KERNEL);
        double[] precisions = factor.leftOutPrecisions();
        int[] others = IntStream.range(0, RUNS).filter(run -> run != 4).toArray();
        DecompositionSolver dense = bordered(KERNEL, others).getSolver();
        RealVector towards = towards(DESIGN.inputs(), 4, others);

        assertThat(EmulatedOutputs.of(factor, SLICE, precisions, true).outputs().leftOutError(7, 4, precisions))
                .isCloseTo(SLICE.value(7, 4) - dense.solve(towards).dotProduct(values(7, others)), within(1e-10));
        assertThat(1 / precisions[4])
                .isCloseTo(
                        1
                                + KERNEL.nugget() / DESIGN.weights()[4]
                                - dense.solve(towards).dotProduct(towards),
                        within(1e-10));
    }

    @Test
    void theLossIsTheSumOfEachOutputsUpToAConstant() {
        int[] all = Indices.range(RUNS);
        double[] excesses = Stream.of(KERNEL, new RunKernel(Matern.MATERN52, new double[] {0.7, 4}, 0.3))
                .mapToDouble(kernel -> {
                    LUDecomposition dense = bordered(kernel, all);
                    double separate = IntStream.range(0, OUTPUTS)
                                    .mapToObj(output -> values(output, all))
                                    .mapToDouble(y -> Math.log(-dense.getDeterminant())
                                            + (RUNS - 1)
                                                    * Math.log(y.dotProduct(
                                                            dense.getSolver().solve(y))))
                                    .sum()
                            / 2;
                    return OUTPUTS * new SharedFactor(DESIGN, kernel).complexity()
                            + pass(kernel).stream()
                                    .mapToDouble(RunKernelSearch.Misfit::value)
                                    .sum()
                            - separate;
                })
                .toArray();

        assertThat(excesses[0]).isCloseTo(excesses[1], within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"MATERN52, true", "MATERN52, false", "MATERN32, true"})
    void gradientsMatchFiniteDifferences(Matern matern, boolean separate) {
        RunKernelSearch search = new RunKernelSearch(DESIGN, matern, separate);
        double[] point = separate ? new double[] {0.3, -0.4, 3} : new double[] {0.3, 3};

        Gradients.check(search.onSample(SLICE.select(new int[] {2}), 1), point);
        Gradients.check(search.onAll(ParallelPartialGpTest::pass, OUTPUTS), point);
    }

    @Test
    void correctionsCarryASamplesKernelToThatOfAllOutputs() {
        RunKernelSearch search = new RunKernelSearch(DESIGN, Matern.MATERN52, true);
        OutputSlice sample = SLICE.select(new int[] {1, 3, 4, 8});
        double exact =
                search.run(SLICE, OUTPUTS, ParallelPartialGpTest::pass, 0, 1).lengths()[0];

        assertThat(search.run(sample, OUTPUTS, ParallelPartialGpTest::pass, 0, 1)
                        .lengths()[0])
                .isNotCloseTo(exact, withinPercentage(5));
        assertThat(search.run(sample, OUTPUTS, ParallelPartialGpTest::pass, 10, 1)
                        .lengths()[0])
                .isCloseTo(exact, withinPercentage(1));
    }

    @Test
    void anOutputWithGapsIsThatOfItsOwnRuns() {
        int[] present = IntStream.range(0, RUNS).filter(run -> run % 7 != 0).toArray();
        OutputSlice gappy = OutputSlice.of(
                Vectors.of(2 * RUNS, at -> at % 2 == 1 && at / 2 % 7 == 0 ? Double.NaN : SLICE.value(at % 2, at / 2)),
                RUNS);
        OutputSlice alone =
                OutputSlice.of(Vectors.of(present.length, at -> SLICE.value(1, present[at])), present.length);
        RunDesign fewer = new RunDesign(DESIGN.inputs().select(present), Indices.select(DESIGN.weights(), present));
        SharedFactor whole = new SharedFactor(DESIGN, KERNEL);
        SharedFactor own = new SharedFactor(fewer, KERNEL);
        EmulatedOutputs found = EmulatedOutputs.of(whole, gappy, whole.leftOutPrecisions(), true)
                .outputs();
        EmulatedOutputs expected =
                EmulatedOutputs.of(own, alone, own.leftOutPrecisions(), true).outputs();
        Points query = DESIGN.inputs().select(new int[] {7});

        assertThat(found.mean(whole.reach(query), 0, 1)).isCloseTo(expected.mean(own.reach(query), 0, 0), within(1e-9));
        assertThat(found.variance(whole.reach(query), 0, 1, false))
                .isCloseTo(expected.variance(own.reach(query), 0, 0, false), within(1e-9));
        assertThat(whole.complexity()
                        + RunKernelSearch.misfit(DESIGN, KERNEL, gappy.select(new int[] {1}))
                                .value())
                .isCloseTo(
                        own.complexity()
                                + RunKernelSearch.misfit(fewer, KERNEL, alone).value(),
                        within(1e-8));
        Gradients.check(
                new RunKernelSearch(DESIGN, Matern.MATERN52, true).onSample(gappy, 2), new double[] {0.3, -0.4, 3});
    }
}
