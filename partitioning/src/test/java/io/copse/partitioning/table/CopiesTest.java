package io.copse.partitioning.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CopiesTest {
    private static Block rows(int count, IntToDoubleFunction input, IntToDoubleFunction label) {
        double[] inputs = Vectors.of(count, input);
        double[] labels = Vectors.of(count, label);
        return new Block(
                Rows.unweighted(new Points(inputs, count, 1), labels),
                IntStream.range(0, count)
                        .mapToLong(row -> Hashes.combineNumber(Hashes.combineNumber(0, inputs[row]), labels[row]))
                        .toArray());
    }

    @Test
    void copiesBecomeOneRowThatKeepsItsHash() {
        Block thrice = rows(300, row -> row % 100, row -> row % 100 % 2);
        Copies copies = Copies.of(thrice);
        assertThat(copies.distinct().hashes()).containsExactlyInAnyOrder(Arrays.copyOf(thrice.hashes(), 100));
        assertThat(copies.distinct().rows().weights()).containsOnly(3);
        assertThat(copies.singleWeightsOf(Indices.range(100))).containsOnly(1);
        assertThat(thrice.rows().weights()).containsOnly(1);
    }

    @Test
    void rowsThatAgreeByChanceStayApart() {
        SplittableRandom random = new SplittableRandom(1);
        assertThat(Copies.of(rows(1000, row -> random.nextInt(300), row -> random.nextInt(5)))
                        .distinct()
                        .count())
                .isEqualTo(1000);
    }

    @Test
    void mergedCopiesShareAFoldAndTheFirstKeepsItsHash() {
        Block same = rows(20, row -> 1, row -> 2);
        long[] hashes = Block.merge(List.of(same), 1).hashes();
        assertThat(hashes).doesNotHaveDuplicates().contains(same.hashes()[0]);
        assertThat(Arrays.stream(hashes).map(hash -> Block.foldOf(hash, 1000)))
                .containsOnly((long) Block.foldOf(same.hashes()[0], 1000));
    }
}
