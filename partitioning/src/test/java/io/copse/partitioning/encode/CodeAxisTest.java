package io.copse.partitioning.encode;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodeAxisTest {
    private static final int CODES = 300;
    private static final Feature SHOP = Feature.number("shop");

    private final double[] truth = EncodedTables.gaussians(CODES, 1);

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void unrelatedEffectsMakeACodeAndACurveOrNoiseDoesNot(long seed) {
        assertThat(coded(rows(seed, shop -> truth[shop])).isCode(0)).isTrue();
        assertThat(coded(rows(seed, shop -> 3 * Math.sin(shop / 20.0))).isCode(0))
                .isFalse();
        assertThat(coded(rows(seed, shop -> 0)).isCode(0)).isFalse();
    }

    @Test
    void copiesOfRowsMakeNoCode() {
        Block once =
                EncodedTables.block(600, 1, random -> new double[] {random.nextInt(100_000), random.nextGaussian(), 1});
        assertThat(coded(Block.merge(List.of(once, once, once), 1)).isCode(0)).isFalse();
    }

    @Test
    void aCodesEffectIsItsTrueOneLessWhatItsSizeExplains() {
        Coordinates asCode = coded(rows(1, shop -> truth[shop]));
        double[] effects = asCode.ofQueries(new Points(Vectors.of(CODES, shop -> shop), CODES, 1))
                .column(1);
        assertThat(new PearsonsCorrelation().correlation(effects, truth)).isGreaterThan(0.95);
        assertThat(asCode.ofQueries(new Points(new double[] {-0.0}, 1, 1)).get(0, 1))
                .isEqualTo(effects[0]);
        assertThat(asCode.range(0)).containsExactly(0, CODES - 1);
    }

    @Test
    void anUnseenCodeHasNoEffectAndIsUnknownAlsoAfterSaving() {
        Coordinates fitted = coded(rows(1, shop -> truth[shop]));
        Coordinates reopened = Coordinates.read(new BinaryReader(EncodedTables.saved(fitted)));
        Points queries = new Points(new double[] {17.5, 1000, Double.NaN, 17}, 4, 1);
        assertThat(reopened.ofQueries(queries).values())
                .isEqualTo(fitted.ofQueries(queries).values());
        assertThat(reopened.ofQueries(queries).column(1)).startsWith(0, 0, 0);
        assertThat(reopened.isUnknown(0, 17.5)).isTrue();
        assertThat(reopened.isUnknown(0, Double.NaN)).isTrue();
        assertThat(reopened.isUnknown(0, 17)).isFalse();
    }

    @Test
    void rowsBeyondTheSampleMayHaveCodesThatItLacks() {
        Block rows = rows(1, shop -> truth[shop]);
        TrainingTable table = EncodedTables.sampled(rows, 900, List.of(rows), SHOP);
        Coordinates coordinates = Coordinates.of(table).withCodes(table);
        assertThat(coordinates.isCode(0)).isTrue();
        assertThat(DoubleStream.of(coordinates.ofTrainingRows(rows).points().values()))
                .allMatch(Double::isFinite);
    }

    private static Block rows(long seed, IntToDoubleFunction effect) {
        return EncodedTables.block(3000, seed, random -> {
            int shop = random.nextInt(CODES);
            return new double[] {shop, effect.applyAsDouble(shop) + 0.3 * random.nextGaussian(), 1};
        });
    }

    private static Coordinates coded(Block rows) {
        TrainingTable table = EncodedTables.whole(rows, SHOP);
        return Coordinates.of(table).withCodes(table);
    }
}
