package io.copse.kernels.specialist.epidemic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.likelihood.LatentGaussians;
import java.util.stream.IntStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutbreakTest {
    private static final Disease DISEASE = new Disease(0.2, 0.1, 0.0066);
    private static final double PEOPLE = 1e7;
    private static final Disease.Compartments FIRST = new Disease.Compartments(PEOPLE, 2000, 1000, 1000, 0);

    private static double rate(double day) {
        return Math.exp(-0.7 * (9 * day / 99 + 1));
    }

    /** The simulation of Li's thesis (2024). */
    @Test
    void theTransmissionRateIsRecoveredWithinOnePercent() {
        FirstOrderDifferentialEquations equations = new FirstOrderDifferentialEquations() {
            @Override
            public int getDimension() {
                return 4;
            }

            @Override
            public void computeDerivatives(double day, double[] people, double[] change) {
                change[0] = rate(day) * (1 - people[0] / PEOPLE) * people[1];
                change[1] = change[0] - 0.2 * people[1];
                change[2] = 0.2 * people[1] - 0.1 * people[2];
                change[3] = 0.0066 * 0.1 * people[2];
            }
        };
        double[] people = {2000, 1000, 1000, 0};
        double[] infected = Vectors.filled(100, 2000);
        for (int day = 1; day < 100; day++) {
            new ClassicalRungeKuttaIntegrator(0.02).integrate(equations, day - 1, people, day, people);
            infected[day] = people[0];
        }
        Outbreak outbreak = Outbreak.following(DISEASE, FIRST, infected);

        assertThat(IntStream.range(0, 99)
                        .mapToDouble(day -> Math.abs(outbreak.transmissions().get(day) / rate(day + 0.5) - 1))
                        .max()
                        .orElseThrow())
                .isLessThan(0.005);
        assertThat(outbreak.dead()[99]).isCloseTo(people[3], within(0.1));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01, 0.3, 2.5})
    void aStepForwardIsUndone(double transmission) {
        assertThat(DISEASE.transmission(FIRST, DISEASE.infections(FIRST, transmission)))
                .isCloseTo(transmission, within(1e-11));
    }

    @Test
    void recordedDeathsGetTheDenseLaplaceApproximation() {
        double[] weekly = {4, 9, 0, 12, 7};
        double[] totals = RegionCounts.accumulate(Vectors.of(36, day -> day % 7 == 3 ? weekly[day / 7] : 0));
        // The middles of the five weeks, and then the eight days after the last.
        double[] days = Vectors.of(13, at -> at < 5 ? 7 * at + 4 : 31 + at);
        double level = Math.log(32.5 / 5);
        JointGaussian dense = JointGaussian.ofCounts(
                13,
                (one, other) -> {
                    double reach = Math.abs(days[one] - days[other]) / 20;
                    double apart = Math.abs(Math.ceil(days[one] / 7) - Math.ceil(days[other] / 7));
                    return 25
                            + 0.4 * (1 + reach) * Math.exp(-reach)
                            + 0.1 * Math.max(0, 1 - apart)
                            - (apart == 1 ? 0.05 : 0);
                },
                Vectors.of(5, week -> weekly[week] / 2),
                Vectors.filled(5, level - Math.log(2)),
                false);

        Reporting.DeathRates found = new Reporting(1, 3, 0.4, 20, 2, 0.1).ahead(totals, new double[44]);

        dense.from(5, 8)
                .assertEquals(
                        new LatentGaussians(
                                Vectors.of(8, day -> Math.log(7 * found.rates()[day]) - level),
                                Vectors.of(8, day -> found.covariance().get(day, day)),
                                new double[8]),
                        1e-3);
    }

    @Test
    void aDailyForecastIsTheDenseGps() {
        double[] residuals = Vectors.of(30, day -> Math.sin(day / 4.0) + Math.sin(day * day) / 5);
        DailyGp gp = DailyGp.fit(residuals);
        DailyGp.DailyPaths paths = gp.paths(25, 37);

        JointGaussian.condition(
                        37,
                        (one, other) -> gp.variance() * Math.exp(-Math.pow(Math.abs(one - other) / gp.range(), 1.9)),
                        residuals,
                        Vectors.filled(30, gp.variance() * gp.nugget()))
                .from(25, 12)
                .assertEquals(
                        new LatentGaussians(
                                paths.mean(),
                                Vectors.of(12, day -> paths.covariance().get(day, day)),
                                new double[12]),
                        1e-10);
        assertThat(gp.weights(25, 37).times(residuals)).containsExactly(paths.mean(), within(1e-10));
    }
}
