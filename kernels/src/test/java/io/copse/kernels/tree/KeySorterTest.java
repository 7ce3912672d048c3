package io.copse.kernels.tree;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Indices;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class KeySorterTest {
    @Property(tries = 40, seed = "1")
    void sortsAsTextWouldAndFindsTheFirstDifference(
            @ForAll @IntRange(min = 1, max = 3000) int count,
            @ForAll @IntRange(min = 1, max = 200) int bits,
            @ForAll @IntRange(min = 2, max = 200) int onesRarity,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] order = Indices.ascending(random.doubles(bits).toArray());
        Keys keys = Keys.zeros(count, bits);
        String[] texts = new String[count];
        for (int key = 0; key < count; key++) {
            StringBuilder text = new StringBuilder();
            for (int bit : order) {
                long value = random.nextInt(onesRarity) == 0 ? 1 : 0;
                keys.words()[key * keys.width() + bit / 64] |= value << (bit % 64);
                text.append(value);
            }
            texts[key] = text.toString();
        }

        KeySorter sorter = new KeySorter(keys);
        sorter.sort(order);

        String[] sorted = Arrays.stream(texts).sorted().toArray(String[]::new);
        assertThat(IntStream.range(0, count).map(sorter::keyAt).sorted().toArray())
                .isEqualTo(Indices.range(count));
        for (int position = 0; position < count; position++) {
            assertThat(texts[sorter.keyAt(position)]).isEqualTo(sorted[position]);
        }
        for (int position = 0; position < count - 1; position++) {
            int differs = Arrays.mismatch(sorted[position].toCharArray(), sorted[position + 1].toCharArray());
            assertThat(sorter.splitRankAfter(position)).isEqualTo(differs < 0 ? bits : differs);
        }
    }
}
