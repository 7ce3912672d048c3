package io.copse.partitioning.condense;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class FittedDigestTest {
    private static final Columns COLUMNS = new Columns(List.of(Feature.category("text")), "y", "", false);
    private static final SparseReader READER = new SparseReader(new int[1], new long[1], List.of(), 0);

    private static List<RawBlock> blocks(int rowsEach) {
        SplittableRandom random = new SplittableRandom(1);
        List<RawBlock> blocks = new ArrayList<>();
        for (int first = 0; first < 1200; first += rowsEach) {
            BlockBuilder block = new BlockBuilder(COLUMNS);
            for (int row = 0; row < rowsEach; row++) {
                int[] words = random.ints(6, 0, 300).toArray();
                block.add(new Object[] {
                    Arrays.stream(words).mapToObj(word -> "w" + word).collect(Collectors.joining(" ")),
                    Arrays.stream(words).map(word -> word * word % 7).sum() + 3 * random.nextGaussian()
                });
            }
            blocks.add(block.build());
        }
        return blocks;
    }

    /** Each row's score, out of fold. */
    private static double[] scores(int rowsPerBlock, int partEntries) {
        Engine engine = new LocalEngine(2);
        FittedDigest fitted = FittedDigest.learn(
                0, false, COLUMNS, engine.distribute(blocks(rowsPerBlock)), READER, partEntries, engine);
        Points columns = Points.zeros(1200, fitted.digest().width());
        fitted.fill(blocks(1200).get(0), READER, columns, 0);
        return columns.column(0);
    }

    @Test
    void partsComeToTheModelOfTheWholeTableHoweverTheRowsArrive() {
        double[] whole = scores(1200, Integer.MAX_VALUE);
        double[] inFiveParts = scores(1200, 15_000);
        assertThat(Spread.of(Vectors.plus(whole, -1, inFiveParts)).deviation())
                .isPositive()
                .isLessThan(0.05 * Spread.of(whole).deviation());
        assertThat(scores(100, 15_000)).containsExactly(inFiveParts);
    }
}
