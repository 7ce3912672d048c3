package io.copse.kernels.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MemoryTest {
    private static final Memory MEMORY = Memory.of(1, new int[] {0}, 1, false);

    @Property(tries = 20, seed = "1")
    void averagesAreThoseOfEveryEarlierRow(@ForAll @IntRange(max = 9999) int seed) {
        Random random = new Random(seed);
        Points points = Points.zeros(30, 2);
        for (int row = 1; row < points.count(); row++) {
            points.set(row, 0, points.get(row - 1, 0) + random.nextDouble(0.1, 4));
            points.set(row, 1, row % 7 == 3 ? Double.NaN : random.nextGaussian());
        }
        Points expanded = MEMORY.expand(points);
        for (int at = 0; at < Memory.AVERAGES * points.count(); at++) {
            int row = at / Memory.AVERAGES;
            double halfLife = MEMORY.halfLives()[at % Memory.AVERAGES];
            int[] known = IntStream.rangeClosed(0, row)
                    .filter(earlier -> !Double.isNaN(points.get(earlier, 1)))
                    .toArray();
            double[] weights = Arrays.stream(known)
                    .mapToDouble(earlier -> Math.pow(0.5, (points.get(row, 0) - points.get(earlier, 0)) / halfLife))
                    .toArray();
            assertThat(expanded.get(row, 2 + Memory.LAGS + at % Memory.AVERAGES))
                    .isCloseTo(
                            Vectors.dot(weights, Indices.select(points.column(1), known))
                                    / Arrays.stream(weights).sum(),
                            within(1e-12));
        }
    }

    @Test
    void tiedRowsCountAsTheirMeanAndALongGapForgets() {
        Points expanded = MEMORY.expand(new Points(new double[] {0, 5, 1, 2, 1, 4, 2, 9, 50, 7}, 5, 2));
        assertThat(expanded.column(2)).containsExactly(5, 5, 5, 3, 7);
    }
}
