package io.copse.partitioning.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.LatentGaussians;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RateEffectsTest {
    @Test
    void eachFeatureAddsToThoseBeforeItAndAllSumToTheRate() {
        RateEffects effects = new RateEffects(new int[] {0, 1}, List.of("a", "b"), new double[] {1, 2});
        Function<Points, List<double[]>> product =
                points -> List.of(new double[] {points.get(0, 0) * points.get(0, 1)});

        List<LatentGaussians> parts =
                effects.at(new Points(new double[] {3, 5}, 1, 2), product, new RateBlend(new double[] {0.5}, 0.25), -1);

        assertThat(parts.stream().mapToDouble(part -> part.mean()[0]).toArray())
                .containsExactly(new double[] {-1 + 0.25 + 0.5 * 6, 0.5 * (15 - 6)}, within(1e-12));
    }
}
