package io.copse.kernels.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerScaleTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void momentsEqualThoseByQuadrature(int root) {
        PowerScale scale = new PowerScale(root, 3, 9, 2);
        GaussIntegrator hermite = new GaussIntegratorFactory().hermite(10);
        DoubleUnaryOperator label = node -> scale.restore(0.5 + Math.sqrt(2 * 0.4) * node);
        double mean = hermite.integrate(label::applyAsDouble) / Math.sqrt(Math.PI);
        double variance = hermite.integrate(node -> Math.pow(label.applyAsDouble(node) - mean, 2)) / Math.sqrt(Math.PI);

        LatentGaussians moments =
                scale.restore(new LatentGaussians(new double[] {0.5}, new double[] {0.1}, new double[] {0.3}));

        assertThat(moments.mean()[0]).isCloseTo(mean, withinPercentage(1e-8));
        assertThat(moments.totalVariance(0)).isCloseTo(variance, withinPercentage(1e-8));
        assertThat(scale.restore(scale.apply(40))).isCloseTo(40, within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void findsTheRootOnWhichNoiseIsEven(int root) {
        double[] labels = Vectors.of(
                300, row -> Math.pow(5 + 0.2 * row + Math.sin(row * Math.PI / 6) + 0.2 * random.nextGaussian(), root));

        assertThat(PowerScale.chooseRoot(labels, 0, new int[] {12})).isEqualTo(root);
        assertThat(PowerScale.chooseRoot(labels, -labels[100], new int[] {12})).isOne();
    }
}
