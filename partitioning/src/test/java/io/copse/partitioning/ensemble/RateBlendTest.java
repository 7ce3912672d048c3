package io.copse.partitioning.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RateBlendTest {
    @ParameterizedTest
    @EnumSource(names = {"FREQUENCY", "TWEEDIE", "GAMMA"})
    void gradientMatchesFiniteDifferences(Objective deviance) {
        Random random = new Random(1);
        List<double[]> logRates = Stream.generate(
                        () -> random.doubles(30, -1, 1).toArray())
                .limit(3)
                .toList();
        Rows rates = new Rows(
                Points.zeros(30, 0),
                random.doubles(30, 0.1, 3).toArray(),
                random.doubles(30, 0.5, 2).toArray());
        double[] point = random.doubles(4, -1, 1).toArray();
        double[] gradient = new double[4];
        RateBlend.loss(logRates, rates, deviance, point, gradient);

        assertThat(gradient)
                .containsExactly(
                        Vectors.of(4, at -> {
                            double[] step = Vectors.of(4, other -> other == at ? 1e-5 : 0);
                            return (RateBlend.loss(
                                                    logRates,
                                                    rates,
                                                    deviance,
                                                    Vectors.plus(point, 1, step),
                                                    new double[4])
                                            - RateBlend.loss(
                                                    logRates,
                                                    rates,
                                                    deviance,
                                                    Vectors.plus(point, -1, step),
                                                    new double[4]))
                                    / 2e-5;
                        }),
                        within(1e-6));
    }
}
