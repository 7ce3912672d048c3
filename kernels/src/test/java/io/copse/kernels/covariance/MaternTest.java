package io.copse.kernels.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaternTest {
    @ParameterizedTest
    @CsvSource({"matern12, 1, 0.367879441", "matern32, 2, 0.483357725", "matern52, 3, 0.523994109"})
    void hasTheTextbookValueAtOneLength(String name, int order, double expected) {
        Matern matern = Matern.named(name).orElseThrow();
        double s = matern.rate();
        assertThat(Matern.ofOrder(order)).isSameAs(matern);
        assertThat(matern.correlation(s)).isCloseTo(expected, within(1e-9));
        double difference = matern.correlation(s * Math.exp(-1e-5)) - matern.correlation(s * Math.exp(1e-5));
        assertThat(matern.byLogLength(s)).isCloseTo(difference / 2e-5, within(1e-8));
    }
}
