package io.copse.kernels.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.RadialKernel;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.TextbookGp;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class FactorFreeGpTest {
    private static final Points QUERIES = TextbookGp.randomRows(20, 3, 2).points();

    /** Each form, with and without a trend. */
    static Stream<Kernel> kernels() {
        Kernel trend = Kernel.of(Factor.of(Form.LINEAR, new int[] {0, 2}, new double[] {0.2, -0.1}), 0.4, 1);
        return Stream.of(Form.MATERN12, Form.MATERN32, Form.MATERN52, Form.RBF)
                .map(form -> Kernel.of(Factor.of(form, Indices.range(3), new double[] {-0.5, 0, 0.4}), 1.3, 0.05))
                .flatMap(kernel -> Stream.of(kernel, kernel.plus(trend)));
    }

    /** Every fifth repeats an earlier point. */
    private static Rows rows() {
        Rows rows = TextbookGp.randomRows(45, 3, 1);
        return rows.at(rows.points()
                .select(IntStream.range(0, 45)
                        .map(row -> row % 5 == 4 ? row / 3 : row)
                        .toArray()));
    }

    private static FactorFreeGp.SharedPrior shared(Kernel kernel, int dimensions) {
        return new FactorFreeGp.SharedPrior(
                RadialKernel.of(kernel, dimensions).orElseThrow(), kernel.noiseVariance(), 2);
    }

    private static Rows without(Rows rows, int first, int second) {
        return rows.select(IntStream.range(0, rows.count())
                .filter(row -> row != first && row != second)
                .toArray());
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void oneSolveGivesEachClassItsOwnExactMean(Kernel kernel) {
        Rows rows = new Indicators(new double[] {0.5, 0.3, 0.2})
                .standardised(new Rows(rows().points(), Vectors.of(45, row -> row * row % 7 % 3), rows().weights()));
        FactorFreeFit fit = new FactorFreeFit(kernel, shared(kernel, 3), rows, 30);
        double[] means = FactorFreeGp.read(
                        shared(kernel, 3), rows.points(), 3, new BinaryReader(BinaryWriter.bytesOf(fit::write)))
                .estimate(QUERIES)
                .mean();
        for (int output = 0; output < 3; output++) {
            assertThat(Arrays.copyOfRange(means, 20 * output, 20 * output + 20))
                    .containsExactly(
                            TextbookGp.posterior(kernel, rows.output(output), QUERIES)
                                    .mean(),
                            within(1e-9));
            assertThat(fit.leaveOneOut(new int[] {4, 7}).mean()[2 * output])
                    .isCloseTo(
                            TextbookGp.posterior(
                                            kernel,
                                            without(rows.output(output), 4, 4),
                                            rows.points().select(new int[] {4}))
                                    .mean()[0],
                            within(1e-9));
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void aSavedExpertGivesTheExactMean(Kernel kernel) {
        FactorFreeFit fit = new FactorFreeFit(kernel, shared(kernel, 3), rows(), 30);
        LatentEstimate read = FactorFreeGp.read(
                        shared(kernel, 3), rows().points(), 1, new BinaryReader(BinaryWriter.bytesOf(fit::write)))
                .estimate(QUERIES);
        assertThat(read.mean())
                .containsExactly(TextbookGp.posterior(kernel, rows(), QUERIES).mean(), within(1e-9));
        assertThat(read).usingRecursiveComparison().isEqualTo(fit.estimate(QUERIES));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void leavingOutOneOrTwoRowsEqualsRefitting(Kernel kernel) {
        Rows rows = rows();
        FactorFreeFit fit = new FactorFreeFit(kernel, shared(kernel, 3), rows, 30);
        double[] means = fit.leaveOneOut(Indices.range(30)).mean();
        for (int row = 0; row < 30; row++) {
            Points point = rows.points().select(new int[] {row});
            assertThat(means[row])
                    .isCloseTo(
                            TextbookGp.posterior(kernel, without(rows, row, row), point)
                                    .mean()[0],
                            within(1e-9));
            int absent = row == 0 ? 1 : row / 3;
            Posterior lacking = TextbookGp.posterior(kernel, without(rows, row, absent), point);
            assertThat(fit.squaredScoreWithout(row, absent))
                    .isCloseTo(
                            Math.pow(rows.labels()[row] - lacking.mean()[0], 2)
                                    / (lacking.variance()[0] + kernel.noiseVariance() / rows.weights()[row]),
                            withinPercentage(1e-5));
        }
    }

    /**
     * Rows fill the unit cube but for a slab across its first axis. Queries lie among them, in that gap, or beyond the cube. The last
     * three figures are of the served latent variance over the exact one: its 5th percentile, median and 95th percentile. None may get
     * more than 5% further from 1.
     */
    @ParameterizedTest
    @CsvSource(textBlock = """
            1, 0.3, AMONG,  MATERN12, 0.49, 0.99, 2.31
            1, 0.3, AMONG,  MATERN32, 0.76, 1.00, 2.27
            1, 0.3, AMONG,  MATERN52, 0.79, 0.99, 1.65
            1, 0.3, GAP,    MATERN12, 0.69, 0.85, 1.08
            1, 0.3, GAP,    MATERN32, 1.21, 1.41, 2.04
            1, 0.3, GAP,    MATERN52, 1.46, 2.60, 4.15
            1, 0.3, BEYOND, MATERN12, 0.75, 0.99, 1.00
            1, 0.3, BEYOND, MATERN32, 0.98, 1.00, 1.01
            1, 0.3, BEYOND, MATERN52, 1.00, 1.03, 1.39
            3, 0.5, AMONG,  MATERN12, 0.79, 1.00, 1.30
            3, 0.5, AMONG,  MATERN32, 0.62, 0.99, 1.75
            3, 0.5, AMONG,  MATERN52, 0.57, 0.94, 1.72
            3, 0.5, GAP,    MATERN12, 0.89, 1.00, 1.14
            3, 0.5, GAP,    MATERN32, 0.81, 1.22, 1.65
            3, 0.5, GAP,    MATERN52, 0.90, 1.61, 2.43
            3, 0.5, BEYOND, MATERN12, 0.87, 1.00, 1.01
            3, 0.5, BEYOND, MATERN32, 0.76, 1.02, 1.06
            3, 0.5, BEYOND, MATERN52, 0.76, 1.06, 1.21
            8, 1.5, AMONG,  MATERN12, 0.93, 0.99, 1.10
            8, 1.5, AMONG,  MATERN32, 0.82, 0.97, 1.25
            8, 1.5, AMONG,  MATERN52, 0.79, 0.96, 1.26
            8, 1.5, GAP,    MATERN12, 0.95, 1.00, 1.07
            8, 1.5, GAP,    MATERN32, 0.88, 1.00, 1.18
            8, 1.5, GAP,    MATERN52, 0.85, 1.02, 1.24
            8, 1.5, BEYOND, MATERN12, 0.92, 0.99, 1.02
            8, 1.5, BEYOND, MATERN32, 0.79, 1.01, 1.09
            8, 1.5, BEYOND, MATERN52, 0.74, 1.06, 1.19
            """)
    void theVarianceFollowsTheExactOne(
            int dimensions, double length, Region region, Form form, double low, double median, double high) {
        Rows cube = TextbookGp.randomRows(200, dimensions, 3);
        Rows rows = cube.at(Region.AMONG.holding(cube.points()));
        Points queries =
                region.holding(TextbookGp.randomRows(200, dimensions, 4).points());
        Kernel kernel = Kernel.of(
                Factor.of(form, Indices.range(dimensions), Vectors.of(dimensions, axis -> Math.log(length))), 1, 0.02);
        LatentEstimate served =
                new FactorFreeFit(kernel, shared(kernel, dimensions), rows, rows.count()).estimate(queries);
        double[] exact = TextbookGp.posterior(kernel, rows, queries).variance();
        // Both served variances carry the scale of the local errors, which the exact GP lacks.
        double[] ratios = IntStream.range(0, 200)
                .mapToDouble(query -> served.variance()[query] / served.priorVariance()[query] / exact[query])
                .sorted()
                .toArray();
        assertNoWorse(ratios[10], low);
        assertNoWorse(ratios[100], median);
        assertNoWorse(ratios[189], high);
    }

    private static void assertNoWorse(double ratio, double known) {
        assertThat(ratio).isBetween(Math.min(1, known) / 1.05, Math.max(1, known) * 1.05);
    }

    /** Where points lie along the first axis. */
    enum Region {
        AMONG,
        GAP,
        BEYOND;

        /** Moves points of the unit cube here. */
        Points holding(Points cube) {
            Points moved = new Points(cube.values().clone(), cube.count(), cube.dimensions());
            for (int row = 0; row < cube.count(); row++) {
                double x = cube.get(row, 0);
                moved.set(
                        row,
                        0,
                        switch (this) {
                            case AMONG -> 0.7 * x + (x < 0.5 ? 0 : 0.3);
                            case GAP -> 0.35 + 0.3 * x;
                            case BEYOND -> 1 + x;
                        });
            }
            return moved;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"MATERN12", "MATERN32", "MATERN52"})
    void theVarianceReturnsToThePriorFarFromAllRows(Form form) {
        Kernel kernel = Kernel.of(Factor.of(form, new int[] {0}, new double[] {Math.log(0.3)}), 1, 0.02);
        LatentEstimate served = new FactorFreeFit(kernel, shared(kernel, 1), TextbookGp.randomRows(100, 1, 3), 100)
                .estimate(new Points(new double[] {50}, 1, 1));
        assertThat(served.variance()[0]).isCloseTo(served.priorVariance()[0], withinPercentage(1e-6));
    }

    @Test
    void otherKernelsAreNotTakenForRadialOnes() {
        Kernel radial = kernels().findFirst().orElseThrow();
        assertThat(RadialKernel.of(radial.plus(radial), 3)).isEmpty();
        assertThat(RadialKernel.of(radial.withForm(Form.LINEAR), 3)).isEmpty();
        assertThat(RadialKernel.of(
                        radial.plus(Kernel.of(Factor.of(Form.LINEAR, new int[] {3}, new double[1]), 1, 1)), 4))
                .isEmpty();
    }
}
