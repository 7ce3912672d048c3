package io.copse.partitioning.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelFenceTest {
    private static double[] draw(int count, long seed, ToDoubleFunction<SplittableRandom> label) {
        SplittableRandom random = new SplittableRandom(seed);
        return Vectors.of(count, row -> label.applyAsDouble(random));
    }

    private static double pareto(SplittableRandom random, double shape) {
        return Math.pow(1 - random.nextDouble(), -1 / shape);
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 100, 1000, 5000})
    void realTailsStayInside(int count) {
        List<ToDoubleFunction<SplittableRandom>> tails = List.of(
                random -> pareto(random, 1.1),
                random -> pareto(random, 2.5),
                random -> Math.exp(2 * random.nextGaussian()),
                random -> random.nextDouble() < 0.95 ? 0 : Math.exp(5 + random.nextGaussian()),
                random -> random.nextDouble() < 0.005 ? 1 : 0,
                random -> Math.tan(Math.PI * (random.nextDouble() - 0.5)));
        int alarms = 0;
        for (int tail = 0; tail < tails.size(); tail++) {
            for (int seed = 0; seed < 200; seed++) {
                double[] labels = draw(count, 1000L * tail + seed, tails.get(tail));
                alarms += Arrays.stream(labels).allMatch(LabelFence.of(labels, count)::admits) ? 0 : 1;
            }
        }
        assertThat(alarms).as("of 1,200 tables").isLessThanOrEqualTo(1);
    }

    @Test
    void aSampleLeavesRoomForTheTailOfItsTable() {
        for (int seed = 0; seed < 20; seed++) {
            double[] labels = draw(200_000, seed, random -> pareto(random, 1.5));
            assertThat(Arrays.stream(labels)
                            .allMatch(LabelFence.of(Arrays.copyOf(labels, 2000), labels.length)::admits))
                    .isTrue();
        }
    }

    @Test
    void typosOnEitherSideFallOutside() {
        for (int seed = 0; seed < 50; seed++) {
            double[] labels = draw(1000, seed, random -> 10 + random.nextGaussian());
            labels[0] *= 100;
            labels[1] *= 100;
            labels[2] = -999;
            LabelFence fence = LabelFence.of(labels, labels.length);
            assertThat(IntStream.range(0, labels.length).filter(row -> !fence.admits(labels[row])))
                    .containsExactly(0, 1, 2);
        }
    }
}
