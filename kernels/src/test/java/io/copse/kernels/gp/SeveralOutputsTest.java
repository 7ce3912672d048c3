package io.copse.kernels.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeveralOutputsTest {
    private static final Kernel KERNEL =
            Kernel.of(Factor.of(Form.MATERN32, Indices.range(2), new double[] {-0.5, 0.2}), 1.3, 0.2);

    private final Rows one = TextbookGp.randomRows(30, 2, 1);
    private final Rows rows =
            new Rows(one.points(), new SplittableRandom(2).doubles(90, -1, 1).toArray(), one.weights());

    private static BlockLikelihood likelihoodOf(Rows block) {
        return new BlockLikelihood(List.of(block), 1e-6, Double.POSITIVE_INFINITY, 1);
    }

    private double meanOverOutputs(ToDoubleFunction<BlockLikelihood> score) {
        return IntStream.range(0, 3)
                .mapToDouble(output -> score.applyAsDouble(likelihoodOf(rows.output(output))))
                .average()
                .orElseThrow();
    }

    @Test
    void theLossAndTheErrorsAreThoseOfAnAverageOutput() {
        for (ToDoubleFunction<BlockLikelihood> score : List.<ToDoubleFunction<BlockLikelihood>>of(
                likelihood -> likelihood.leaveOneOutError(KERNEL),
                likelihood -> likelihood.gapError(KERNEL),
                likelihood -> likelihood.objective(KERNEL).evaluate(likelihood.pointOf(KERNEL), new double[4]))) {
            assertThat(score.applyAsDouble(likelihoodOf(rows))).isCloseTo(meanOverOutputs(score), within(1e-10));
        }
    }

    @Test
    void theGradientMatchesFiniteDifferences() {
        BlockLikelihood likelihood = likelihoodOf(rows);
        double[] point = likelihood.pointOf(KERNEL);
        double[] gradient = new double[point.length];
        likelihood.objective(KERNEL).evaluate(point, gradient);
        for (int at = 0; at < point.length; at++) {
            double[] step = new double[point.length];
            step[at] = 1e-6;
            DoubleUnaryOperator loss = sign ->
                    likelihood.objective(KERNEL).evaluate(Vectors.plus(point, sign, step), new double[point.length]);
            assertThat(gradient[at]).isCloseTo((loss.applyAsDouble(1) - loss.applyAsDouble(-1)) / 2e-6, within(1e-6));
        }
    }
}
