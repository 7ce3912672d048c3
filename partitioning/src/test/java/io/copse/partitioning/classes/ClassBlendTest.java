package io.copse.partitioning.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClassBlendTest {
    private static final double[] LOG_SHARES = {Math.log(0.5), Math.log(0.3), Math.log(0.2)};

    @Test
    void itFindsTheSoftmaxThatDrewTheClasses() {
        SplittableRandom random = new SplittableRandom(1);
        ClassBlend truth = new ClassBlend(new double[] {1.2, -0.4, 0, 0.3, -0.3, 0}, LOG_SHARES);
        double[][][] signals = Stream.generate(
                        () -> Stream.generate(() -> random.doubles(3, -2, 2).toArray())
                                .limit(3)
                                .toArray(double[][]::new))
                .limit(20_000)
                .toArray(double[][][]::new);
        int[] labels = Arrays.stream(signals)
                .mapToInt(row -> (int) new ClassDistribution(new double[][] {truth.probabilities(row)}, new double[1])
                        .quantile(0, random.nextDouble()))
                .toArray();
        assertThat(ClassBlend.fit(signals, labels, Vectors.filled(labels.length, 1), LOG_SHARES, new double[] {
                            0.3, 0.3, 0.3
                        })
                        .coefficients())
                .containsExactly(truth.coefficients(), within(0.04));
    }
}
