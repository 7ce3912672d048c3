package io.copse.kernels.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.KernelText;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.kernels.optimize.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(
        strings = {
            "matern12",
            "matern32",
            "matern52",
            "rbf",
            "linear",
            "periodic",
            "spectral(2)",
            "matern12(feature=1) * periodic(0.4, feature=0) + linear * (rbf + linear(feature=2))"
        })
class DenseExpertTest {
    private static final double TOLERANCE = 1e-9;
    private static final Rows DISTINCT = TextbookGp.randomRows(30, 3, 1);

    /** The last ten rows repeat earlier inputs, with other labels and weights. */
    private static final Rows ROWS = TextbookGp.randomRows(40, 3, 2)
            .at(DISTINCT.points()
                    .select(IntStream.range(0, 40).map(i -> i < 30 ? i : i % 7).toArray()));

    private static final Points QUERIES = TextbookGp.randomRows(19, 3, 3).points();

    @Parameter
    String text;

    private Kernel start() {
        return KernelText.start(text, ROWS, Units.plain(3));
    }

    private Kernel kernel() {
        SplittableRandom random = new SplittableRandom(4);
        return start().with(
                        Arrays.stream(start().parameters())
                                .map(value -> value + random.nextDouble(-1.5, 0))
                                .toArray(),
                        0.1);
    }

    private DenseExpert expert(boolean rescales) {
        return new DenseExpert(ROWS, rescales, rows -> DenseGp.of(kernel(), rows));
    }

    @Test
    void posteriorAndLikelihoodEqualTheTextbook() {
        Posterior expected = TextbookGp.posterior(kernel(), ROWS, QUERIES);
        DenseExpert expert = expert(false);
        Posterior posterior = expert.predict(QUERIES);
        assertThat(posterior.mean()).containsExactly(expected.mean(), within(TOLERANCE));
        assertThat(posterior.variance()).containsExactly(expected.variance(), within(TOLERANCE));
        assertThat(posterior.priorVariance()).containsExactly(expected.priorVariance(), within(TOLERANCE));
        assertThat(expert.covariance(QUERIES).orElseThrow().values())
                .containsExactly(TextbookGp.posteriorCovariance(kernel(), ROWS, QUERIES), within(TOLERANCE));
        assertThat(expert.lossPerRow() * ROWS.count())
                .isCloseTo(
                        TextbookGp.loss(TextbookGp.labelCovariance(kernel(), ROWS), ROWS.labels()), within(TOLERANCE));
        assertThat(expert.warnings()).isEmpty();
    }

    @Test
    void leaveOneOutEqualsRefittingWithoutTheRow() {
        Posterior posterior = expert(false).leaveOneOut(Indices.range(ROWS.count()));
        for (int row : new int[] {0, 3, 12, 29, 35}) {
            Rows others = ROWS.select(
                    IntStream.range(0, ROWS.count()).filter(i -> i != row).toArray());
            Posterior expected =
                    TextbookGp.posterior(kernel(), others, ROWS.points().select(new int[] {row}));
            assertThat(posterior.mean()[row]).isCloseTo(expected.mean()[0], within(TOLERANCE));
            assertThat(posterior.variance()[row]).isCloseTo(expected.variance()[0], within(TOLERANCE));
        }
    }

    @Test
    void gradientEqualsCentralDifferences() {
        BlockLikelihood likelihood = new BlockLikelihood(List.of(DISTINCT, ROWS), 0.01, 2, 1);
        Objective objective = likelihood.objective(start());
        double[] point = likelihood.pointOf(kernel());
        double[] gradient = new double[point.length];
        objective.evaluate(point, gradient);
        double step = 1e-5;
        for (int i = 0; i < point.length; i++) {
            double[] moved = point.clone();
            moved[i] += step;
            double above = objective.evaluate(moved, new double[point.length]);
            moved[i] -= 2 * step;
            double below = objective.evaluate(moved, new double[point.length]);
            assertThat(gradient[i]).isCloseTo((above - below) / (2 * step), within(1e-6));
        }
    }

    @Test
    void rescalingWidensForNoisierLabelsAndKeepsTheMeans() {
        Posterior plain = expert(false).predict(QUERIES);
        Posterior rescaled = expert(true).predict(QUERIES);
        double scale = expert(true).noiseVariance() / kernel().noiseVariance();
        assertThat(scale).isGreaterThan(1);
        assertThat(rescaled.mean()).isEqualTo(plain.mean());
        assertThat(rescaled.variance()[0]).isCloseTo(scale * plain.variance()[0], within(TOLERANCE));
    }

    @Test
    void aStretchedAndSavedKernelGivesTheSameCovariances() {
        double[] stretches = {0.5, 3, 7};
        Points stretched = Points.zeros(QUERIES.count(), 3);
        Arrays.setAll(stretched.values(), i -> QUERIES.values()[i] * stretches[i % 3]);
        BinaryWriter out = new BinaryWriter();
        kernel().stretched(stretches).write(out);
        assertThat(Kernel.read(new BinaryReader(out.toBytes()), 3)
                        .at(stretched)
                        .covariance()
                        .values())
                .containsExactly(kernel().at(QUERIES).covariance().values(), within(1e-12));
    }
}
