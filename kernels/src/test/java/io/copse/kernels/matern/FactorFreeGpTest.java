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
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.TextbookGp;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
    void aSavedExpertGivesTheExactMean(Kernel kernel) {
        FactorFreeFit fit = new FactorFreeFit(kernel, shared(kernel, 3), rows(), 30);
        LatentEstimate read = FactorFreeGp.read(
                        shared(kernel, 3), rows().points(), new BinaryReader(BinaryWriter.bytesOf(fit::write)))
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

    @ParameterizedTest
    @EnumSource(names = {"MATERN12", "MATERN32", "MATERN52"})
    void theVarianceFollowsTheExactOneIntoAGap(Form form) {
        Kernel kernel = Kernel.of(Factor.of(form, new int[] {0}, new double[] {Math.log(0.3)}), 1, 0.02);
        Rows rows = TextbookGp.randomRows(100, 1, 3);
        Points queries = new Points(new double[] {0.2, 0.5, 0.8, 1.1, 1.2, 1.4, 2, 50}, 8, 1);
        LatentEstimate served = new FactorFreeFit(kernel, shared(kernel, 1), rows, 100).estimate(queries);
        double[] exact = TextbookGp.posterior(kernel, rows, queries).variance();
        for (int query = 0; query < exact.length; query++) {
            assertThat(served.variance()[query] / served.priorVariance()[query] / exact[query])
                    .isBetween(0.4, 3.5);
        }
        assertThat(served.variance()[7]).isCloseTo(served.priorVariance()[7], withinPercentage(1e-6));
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
