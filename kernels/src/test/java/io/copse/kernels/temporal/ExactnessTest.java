package io.copse.kernels.temporal;

import static io.copse.kernels.temporal.SeriesOracle.matern;
import static io.copse.kernels.temporal.SeriesOracle.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.Filter;
import io.copse.kernels.statespace.KalmanFactor;
import io.copse.kernels.statespace.LikelihoodGradient;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.Covariate.Shape;
import io.copse.kernels.temporal.SeriesOracle.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The filter, the smoother and the time ranges against closed-form kernels in a dense Gaussian process. */
class ExactnessTest {
    private static final Offset<Double> EXACT = within(1e-8);
    private static final double NOISE_DEVIATION = 0.3;
    private static final int ROWS = 42;

    /** @param values the parameters before their logarithm is taken, without the noise */
    record Case(String text, double[] values, DoubleUnaryOperator ofLag) {
        SeriesModel model() {
            double[] parameters = DoubleStream.concat(Arrays.stream(values), DoubleStream.of(NOISE_DEVIATION))
                    .map(Math::log)
                    .toArray();
            return SeriesKernel.of(KernelSpec.parse(text), List.of(), Points.zeros(0, 1))
                    .at(parameters);
        }

        Kernel kernel() {
            return (left, right) -> ofLag.applyAsDouble(Math.abs(left[0] - right[0]));
        }

        @Override
        public String toString() {
            return text;
        }
    }

    /** Lengths are about 1. */
    enum Times {
        UNEVEN,
        TIED,
        TINY_GAPS,
        HUGE_GAPS,
        EPOCH_SECONDS;

        Rows rows(int count, long seed) {
            Random random = new Random(seed);
            double[] times = new double[count];
            double time = this == EPOCH_SECONDS ? 1.7e9 : -3;
            for (int row = 0; row < count; row++) {
                double special = this == TIED ? 0 : this == TINY_GAPS ? 1e-9 : 1e9;
                boolean plain = this == UNEVEN || this == EPOCH_SECONDS || random.nextInt(3) > 0;
                // Multiples of 1/1024 keep the oracle's lags exact beside huge times.
                time += plain ? (1 + random.nextInt(600)) / 1024.0 : special;
                times[row] = time;
            }
            return new Rows(
                    new Points(times, count, 1),
                    DoubleStream.generate(random::nextGaussian).limit(count).toArray(),
                    random.doubles(count, 0.2, 3).toArray());
        }
    }

    static List<Case> kernels() {
        double e = Math.E;
        return List.of(
                new Case("matern12", new double[] {2, 1.3}, lag -> 4 * matern(1, 1.3, lag)),
                new Case("matern32", new double[] {2, 1.3}, lag -> 4 * matern(2, 1.3, lag)),
                new Case("matern52", new double[] {2, 1.3}, lag -> 4 * matern(3, 1.3, lag)),
                new Case("trend", new double[] {5, 150}, lag -> 25 * matern(3, 150, lag)),
                new Case("line", new double[] {5, 150}, lag -> 25 * matern(3, 150, lag)),
                new Case("bend + walk", new double[] {2, 9, 1, 30}, lag -> 4 * matern(2, 9, lag) + matern(1, 30, lag)),
                new Case(
                        "damped",
                        new double[] {2, 0.7},
                        lag -> 4 * (1000 * Math.exp(-lag / 700) - Math.exp(-lag / 0.7)) / 999),
                new Case("periodic(2.5, 3)", new double[] {2, e}, lag -> 4 * season(2.5, lag, 1, 2, 3)),
                new Case("periodic(2.5, 1)", new double[] {2}, lag -> 4 * season(2.5, lag, 1)),
                new Case(
                        "drifting(3, 5, skip=2)",
                        new double[] {1, e, 7},
                        lag -> season(3, lag, 1, 3, 5) * matern(1, 7, lag)),
                new Case("oscillator(2)", new double[] {2, 3, 1.7}, lag -> 4 * oscillator(3, 1.7, lag)),
                new Case(
                        "matern12 + matern32",
                        new double[] {1, 0.4, 2, 3},
                        lag -> matern(1, 0.4, lag) + 4 * matern(2, 3, lag)),
                new Case(
                        "matern52 * oscillator(2)",
                        new double[] {1, 4, 3, 1.7},
                        lag -> matern(3, 4, lag) * oscillator(3, 1.7, lag)),
                new Case(
                        "periodic(2.5, 2) * periodic(7, 1)",
                        new double[] {1, e},
                        lag -> season(2.5, lag, 1, 2) * season(7, lag, 1)),
                new Case(
                        "trend + periodic(2.5, 2) * matern32 + matern12",
                        new double[] {3, 80, 1, e, 5, 0.5, 0.6},
                        lag -> 9 * matern(3, 80, lag)
                                + season(2.5, lag, 1, 2) * matern(2, 5, lag)
                                + 0.25 * matern(1, 0.6, lag)));
    }

    static Stream<Arguments> kernelsAndTimes() {
        return kernels().stream()
                .flatMap(kernel -> Stream.of(Times.values()).map(times -> Arguments.of(kernel, times)));
    }

    @ParameterizedTest
    @MethodSource("kernelsAndTimes")
    void equalsTheDenseProcessInAnyNumberOfRanges(Case kernel, Times times) {
        assertEqualsDense(kernel.model(), kernel.kernel(), times.rows(ROWS, 1), 1, 2, 7);
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void theCovarianceOfAForecastIsTheDenseOne(Case kernel) {
        Rows rows = Times.UNEVEN.rows(ROWS, 4);
        double[] past = rows.points().values();
        double[] future = DoubleStream.of(0.25, 1, 1, 3)
                .map(ahead -> past[ROWS - 1] + ahead)
                .toArray();
        RealMatrix noise = MatrixUtils.createRealDiagonalMatrix(
                Vectors.of(ROWS, row -> kernel.model().noiseVariance() / rows.weights()[row]));
        RealMatrix cross = covariance(kernel, past, future);
        RealMatrix dense = covariance(kernel, future, future)
                .subtract(cross.transpose()
                        .multiply(new LUDecomposition(
                                        covariance(kernel, past, past).add(noise))
                                .getSolver()
                                .solve(cross)));

        assertThat(new Smoother(kernel.model(), rows)
                        .forecastCovariance(new Points(future, future.length, 1))
                        .values())
                .containsExactly(
                        Arrays.stream(dense.getData())
                                .flatMapToDouble(Arrays::stream)
                                .toArray(),
                        EXACT);
    }

    private static RealMatrix covariance(Case kernel, double[] left, double[] right) {
        return MatrixUtils.createRealMatrix(Arrays.stream(left)
                .mapToObj(one -> Arrays.stream(right)
                        .map(other -> kernel.ofLag.applyAsDouble(Math.abs(one - other)))
                        .toArray())
                .toArray(double[][]::new));
    }

    @Property(tries = 40, seed = "3")
    void equalsTheDenseProcessAtAnySize(
            @ForAll @IntRange(min = 2, max = 20) int count, @ForAll @IntRange(max = 9999) int seed) {
        Case kernel = kernels().get(seed % kernels().size());
        Rows rows = Times.values()[seed % Times.values().length].rows(count, seed);
        assertEqualsDense(kernel.model(), kernel.kernel(), rows, 1 + seed % count);
    }

    @ParameterizedTest
    @MethodSource("kernelsAndTimes")
    void gradientMatchesFiniteDifferences(Case kernel, Times times) {
        assertGradient(kernel.model(), times.rows(ROWS, 2));
    }

    @Test
    void gradientHoldsOverSeveralSegmentsOfEvenTimesWithCovariates() {
        Random random = new Random(5);
        Points points = Points.zeros(300, 3);
        for (int row = 0; row < points.count(); row++) {
            points.set(row, 0, row);
            points.set(row, 1, row % 17 == 0 ? Double.NaN : random.nextGaussian());
            points.set(row, 2, random.nextInt(3));
        }
        List<Covariate> covariates = List.of(new Covariate("x", Shape.SMOOTH), new Covariate("c", Shape.LEVELS));
        SeriesKernel kernel = SeriesKernel.of(KernelSpec.parse("drifting(12, 2) + matern32"), covariates, points)
                .withEffectsVaryingOver(12);
        assertGradient(
                kernel.at(random.doubles(kernel.parameterCount(), -1, 1).toArray()),
                Rows.unweighted(points, random.doubles(points.count()).toArray()));
    }

    @Test
    void componentsAndLinearEffectsEqualTheirDenseForms() {
        Rows plain = Times.TIED.rows(ROWS, 3);
        Points points = Points.zeros(ROWS, 2);
        for (int row = 0; row < ROWS; row++) {
            points.set(row, 0, plain.points().get(row, 0));
            points.set(row, 1, row % 2 == 0 ? 8 : 12);
        }
        SeriesKernel kernel = SeriesKernel.of(
                KernelSpec.parse("matern32 + periodic(2.5, 1)"), List.of(new Covariate("x", Shape.LINEAR)), points);
        SeriesModel model = kernel.at(new double[] {0, 0, 0, 0, -1});
        List<Kernel> summands = List.of(
                (left, right) -> matern(2, 1, left[0] - right[0]),
                (left, right) -> season(2.5, left[0] - right[0], 1),
                (left, right) -> (left[1] - 10) * (right[1] - 10) / 4);
        SeriesOracle dense = new SeriesOracle(
                (left, right) -> summands.stream()
                        .mapToDouble(each -> each.applyAsDouble(left, right))
                        .sum(),
                model.noiseVariance(),
                plain.at(points));
        Points queries = new Points(new double[] {-9, 7, 0.1, 11, 40, 30}, 3, 2);
        List<Posterior> parts = new Smoother(model, plain.at(points))
                .predict(queries, Decomposition.BY_TERM.parts(kernel, Decomposition.BY_TERM.names(List.of(kernel))));
        assertThat(Decomposition.BY_TERM.names(List.of(kernel))).containsExactly("matern32", "periodic", "effect_x");
        for (int part = 0; part < summands.size(); part++) {
            assertPosterior(parts.get(part), dense, summands.get(part), queries);
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void inverseKalmanProductsEqualDenseOnes(Case kernel) {
        Rows rows = Times.TIED.rows(ROWS, 4);
        SeriesOracle dense = new SeriesOracle(kernel.kernel(), kernel.model().noiseVariance(), rows);
        KalmanFactor factor = new KalmanFactor(kernel.model(), rows);
        ArrayRealVector vector = new ArrayRealVector(rows.labels());
        double[] product = IntStream.range(0, ROWS)
                .mapToDouble(row ->
                        dense.cross(kernel.kernel(), point(rows.points(), row)).dotProduct(vector))
                .toArray();
        assertThat(factor.multiply(rows.labels())).containsExactly(product, EXACT);
        double[][] columns = Arrays.stream(rows.labels())
                .mapToObj(label -> new double[] {1, label})
                .toArray(double[][]::new);
        assertThat(Arrays.stream(factor.multiplyColumns(columns))
                        .mapToDouble(row -> row[1])
                        .toArray())
                .containsExactly(product, EXACT);
        assertThat(factor.solve(rows.labels()))
                .containsExactly(dense.solve(vector).toArray(), EXACT);
        assertThat(factor.colour(factor.whiten(rows.labels()))).containsExactly(rows.labels(), EXACT);
    }

    private static void assertEqualsDense(SeriesModel model, Kernel kernel, Rows rows, int... rangeCounts) {
        double noise = model.noiseVariance();
        SeriesOracle dense = new SeriesOracle(kernel, noise, rows);
        assertThat(Filter.logLikelihood(model, rows)).isCloseTo(dense.logLikelihood(), EXACT);
        for (int count : rangeCounts) {
            int[] starts = IntStream.rangeClosed(0, count)
                    .map(range -> range * rows.count() / count)
                    .toArray();
            List<Rows> ranges = IntStream.range(0, count)
                    .mapToObj(range -> rows.select(
                            IntStream.range(starts[range], starts[range + 1]).toArray()))
                    .toList();
            CyclicReduction chain = CyclicReduction.join(
                    model,
                    ranges.stream().map(range -> RangeMessage.of(model, range)).toList(),
                    2);
            assertThat(chain.logLikelihood()).isCloseTo(dense.logLikelihood(), EXACT);
            for (int range = 0; range < count; range++) {
                Smoother smoother = new Smoother(
                        model, ranges.get(range), chain.surroundings().get(range));
                Points queries = queries(rows, starts[range], starts[range + 1]);
                assertPosterior(smoother.predict(queries), dense, kernel, queries);
                Smoother.LeaveOneOut left = smoother.leaveOneOut();
                for (int row = starts[range]; row < starts[range + 1]; row += 5) {
                    SeriesOracle others = dense.without(row, noise);
                    double[] at = point(rows.points(), row);
                    assertThat(left.mean()[row - starts[range]]).isCloseTo(others.mean(kernel, at), EXACT);
                    assertThat(left.variance()[row - starts[range]])
                            .isCloseTo(others.variance(kernel, at) + noise / rows.weights()[row], EXACT);
                }
            }
        }
    }

    /** At and between a range's rows, and beyond the ends of the series, latest first. */
    private static Points queries(Rows rows, int from, int to) {
        double[] times = rows.points().values();
        List<Double> queries = new ArrayList<>(to == times.length ? List.of(times[to - 1] + 2.25) : List.of());
        for (int row = to - 1; row >= from; row--) {
            queries.add(times[row]);
            queries.add(row == 0 ? times[0] - 0.75 : (times[row - 1] + times[row]) / 2);
        }
        return new Points(queries.stream().mapToDouble(Double::doubleValue).toArray(), queries.size(), 1);
    }

    private static void assertPosterior(Posterior posterior, SeriesOracle dense, Kernel kernel, Points queries) {
        for (int query = 0; query < queries.count(); query++) {
            assertThat(posterior.mean()[query]).isCloseTo(dense.mean(kernel, point(queries, query)), EXACT);
            assertThat(posterior.variance()[query]).isCloseTo(dense.variance(kernel, point(queries, query)), EXACT);
        }
    }

    private static void assertGradient(SeriesModel model, Rows rows) {
        double[] gradient = new double[model.parameters().length];
        double value = new LikelihoodGradient(model.layout(), rows.count()).evaluate(model, rows, gradient);
        assertThat(value).isCloseTo(Filter.logLikelihood(model, rows), EXACT);
        double step = 1e-5;
        for (int parameter = 0; parameter < gradient.length; parameter++) {
            double[] moved = model.parameters();
            moved[parameter] += step;
            double above = Filter.logLikelihood(model.kernel().at(moved), rows);
            moved[parameter] -= 2 * step;
            double below = Filter.logLikelihood(model.kernel().at(moved), rows);
            assertThat(gradient[parameter]).isCloseTo((above - below) / (2 * step), within(1e-5));
        }
    }

    /** Harmonic k has deviation 1/k. */
    private static double season(double period, double lag, int... harmonics) {
        return Arrays.stream(harmonics)
                .mapToDouble(k -> Math.cos(2 * Math.PI * k * (lag % period) / period) / (k * k))
                .sum();
    }

    private static double oscillator(double length, double period, double lag) {
        double frequency = 2 * Math.PI / period;
        return Math.exp(-lag / length) * (Math.cos(frequency * lag) + Math.sin(frequency * lag) / (length * frequency));
    }
}
