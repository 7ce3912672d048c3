package io.copse.kernels.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ShocksTest {
    @Test
    void seriesMoveTogetherAsTheirErrorsDidAndStepsDoNot() {
        Random random = new Random(1);
        long[] steps = LongStream.range(500, 600).toArray();
        double[] one = Vectors.of(steps.length, at -> random.nextGaussian());
        double[] other = Vectors.of(steps.length, at -> one[at] + random.nextGaussian());
        double[] future = {600, 601};
        Matrix first = new Shocks(7).draw(0, steps, one, future, 5000).transposed();
        Matrix second = new Shocks(7).draw(1, steps, other, future, 5000).transposed();

        assertThat(cosine(first.column(0), second.column(0))).isCloseTo(cosine(one, other), within(0.04));
        assertThat(cosine(first.column(0), first.column(1))).isCloseTo(0, within(0.04));
        assertThat(Spread.of(second.column(1)).deviation()).isCloseTo(1, within(0.04));
    }

    private static double cosine(double[] left, double[] right) {
        return Vectors.dot(left, right) / Math.sqrt(Vectors.dot(left, left) * Vectors.dot(right, right));
    }
}
