package io.copse.kernels.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class IndicesTest {
    @Test
    void theLeastAreTheStartOfAFullSort() {
        double[] keys =
                new SplittableRandom(1).ints(200, 0, 30).asDoubleStream().toArray();
        for (int count = 0; count <= keys.length; count++) {
            assertThat(Indices.least(keys, count)).containsExactly(Arrays.copyOf(Indices.ascending(keys), count));
        }
    }

    @Test
    void equalKeysPointToTheFirstOfThem() {
        List<Long> keys = new SplittableRandom(1).longs(500, -100, 100).boxed().toList();
        assertThat(Indices.firstEqual(keys.stream().mapToLong(key -> key).toArray()))
                .containsExactly(keys.stream().mapToInt(keys::indexOf).toArray());
    }
}
