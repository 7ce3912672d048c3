package io.copse.partitioning.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LevelSwingsTest {
    private final Random random = new Random(1);

    @Test
    void noiseAndALineAreNoSwing() {
        assertThat(LevelSwings.variance(Vectors.of(2500, at -> at / 100.0 + random.nextGaussian())))
                .isLessThan(0.01);
    }

    @Test
    void levelsThatAreDrawnAnewDifferByTwiceTheirVariance() {
        double mean = IntStream.range(0, 200)
                .mapToDouble(draw -> {
                    double[] levels = Vectors.of(25, at -> random.nextGaussian());
                    return LevelSwings.variance(Vectors.of(250, at -> levels[at / 10] + 2 * random.nextGaussian()));
                })
                .average()
                .orElseThrow();
        assertThat(mean).isCloseTo(2, within(0.15));
    }
}
