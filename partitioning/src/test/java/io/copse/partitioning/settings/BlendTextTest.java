package io.copse.partitioning.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.api.GaussianProcess;
import io.copse.api.Params;
import io.copse.api.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class BlendTextTest {
    private static int hundredthsIn(String blend) {
        assertThat(blend).doesNotContain("-");
        return Pattern.compile("(\\d+)\\.(\\d\\d)")
                .matcher(blend)
                .results()
                .mapToInt(weight -> Integer.parseInt(weight.group(1) + weight.group(2)))
                .sum();
    }

    @Test
    void roundedWeightsStillSumToOne() {
        assertThat(BlendText.ofAll(List.of("a", "b", "c", "d"), new double[] {0.334, 0.333, 0.333, 0}))
                .isEqualTo("a 0.34, b 0.33, c 0.33, d 0.00");
        assertThat(BlendText.ofUsed(List.of("a", "b", "c"), new double[] {0.29, 0.001, 0.709}))
                .isEqualTo("a 0.29, c 0.71");
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            double[] parts = random.doubles(7).map(part -> Math.pow(part, 4)).toArray();
            double total = Arrays.stream(parts).sum();
            double[] weights = Arrays.stream(parts).map(part -> part / total).toArray();
            assertThat(hundredthsIn(BlendText.ofUsed(Collections.nCopies(7, "a"), weights)))
                    .isEqualTo(100);
        }
    }

    /** Classes that are nearly apart get a steep softmax, whose slope is no part of the weights. */
    @Test
    void aClassifiersWeightsSumToOne() {
        Random random = new Random(2);
        double[] x = random.doubles(120).toArray();
        List<String> labels = Arrays.stream(x)
                .mapToObj(value -> value + 0.03 * random.nextGaussian() > 0.5 ? "high" : "low")
                .toList();
        GaussianProcess model = GaussianProcess.fit(Table.empty().with("x", x).with("y", labels), Params.label("y"));

        assertThat(hundredthsIn(model.summary().choices().getOrDefault("blend", "")))
                .isEqualTo(100);
    }
}
