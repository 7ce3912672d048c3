package io.copse.partitioning.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EffectAxisTest {
    private static final int LEVELS = 200;
    private static final Feature[] FEATURES = {EncodedTables.category("city", LEVELS), Feature.number("x")};

    private final double[] truth = EncodedTables.gaussians(LEVELS, 1);

    @Test
    void aStrongNumberDoesNotBlurTheEffects() {
        Coordinates coordinates = Coordinates.of(EncodedTables.whole(cities(1200), FEATURES));
        assertThat(correlationWithTruth(coordinates)).isGreaterThan(0.97);
        assertThat(coordinates.isEffect(0)).isTrue();
        assertThat(coordinates.isEffect(1)).isFalse();
        assertThat(coordinates.unknownVariance(0)).isCloseTo(1, withinPercentage(25));
        assertThat(coordinates.unknownVariance(1)).isNaN();
        assertThat(coordinates
                        .ofQueries(new Points(new double[] {Feature.UNSEEN, 1}, 1, 2))
                        .get(0, 0))
                .isZero();
    }

    @Test
    void rowsBeyondTheSampleCountWhateverTheirBlocks() {
        Block rows = cities(4000);
        List<Block> pieces = new ArrayList<>(
                rows.dealByHash(7).stream().map(Distributed.Addressed::piece).toList());
        Collections.reverse(pieces);
        Coordinates coordinates = Coordinates.of(EncodedTables.sampled(rows, 400, pieces, FEATURES));
        assertThat(correlationWithTruth(coordinates)).isGreaterThan(0.99);
        assertThat(EncodedTables.saved(coordinates))
                .isEqualTo(
                        EncodedTables.saved(Coordinates.of(EncodedTables.sampled(rows, 400, List.of(rows), FEATURES))));
    }

    @Test
    void aRowsLabelDoesNotReachItsOwnPlace() {
        Block rows = cities(4000);
        int last = rows.count() - 1;
        int city = (int) rows.rows().points().get(last, 0);
        int fold = Block.foldOf(rows.hashes()[last], FoldPlan.FINE_FOLDS);
        CrossFit before = crossFit(rows);
        rows.rows().labels()[last] += 100;
        CrossFit after = crossFit(rows);
        assertThat(after.withoutFold()[fold]).isEqualTo(before.withoutFold()[fold]);
        assertThat(after.effects()[city] - before.effects()[city]).isGreaterThan(1);
    }

    @Test
    void noiseStaysUnrelatedToThePlacesOfOverlappingCategories() {
        Block rows = EncodedTables.block(4000, 3, random -> {
            int level = random.nextInt(1000);
            return new double[] {level, level, random.nextGaussian(), 1};
        });
        Points placed = Coordinates.of(
                        EncodedTables.whole(rows, EncodedTables.category("a", 1000), EncodedTables.category("b", 1000)))
                .ofTrainingRows(rows)
                .points();
        for (int coordinate = 0; coordinate < 2; coordinate++) {
            assertThat(correlation(placed.column(coordinate), rows.rows().labels()))
                    .isCloseTo(0, within(0.07));
        }
    }

    @Test
    void theOrderOfColumnsDoesNotMatter() {
        Block rows = cities(500);
        Block swapped = new Block(rows.rows().at(rows.rows().points().columns(new int[] {1, 0})), rows.hashes());
        assertThat(Coordinates.of(EncodedTables.whole(swapped, FEATURES[1], FEATURES[0]))
                        .ofTrainingRows(swapped)
                        .points()
                        .values())
                .isEqualTo(Coordinates.of(EncodedTables.whole(rows, FEATURES))
                        .ofTrainingRows(rows)
                        .points()
                        .values());
    }

    @Test
    void tinyTablesHaveFiniteCoordinates() {
        for (int count = 1; count < 12; count++) {
            Block rows = cities(count);
            Coordinates coordinates = Coordinates.withCalendar(EncodedTables.whole(rows, FEATURES));
            assertThat(Arrays.stream(coordinates.ofTrainingRows(rows).points().values()))
                    .allMatch(Double::isFinite);
            assertThat(Arrays.stream(
                            coordinates.ofQueries(cities(50).rows().points()).values()))
                    .allMatch(Double::isFinite);
            assertThat(coordinates.unknownVariance(0)).isFinite();
        }
    }

    @Test
    void anUnseenLevelFollowsWhatDescribesLevels() {
        double[] other = EncodedTables.gaussians(LEVELS, 4);
        Block rows = EncodedTables.block(1500, 5, random -> {
            int site = random.nextInt(LEVELS);
            return new double[] {
                site, truth[site], other[site], truth[site] * other[site] + 0.1 * random.nextGaussian(), 1
            };
        });
        Coordinates coordinates =
                Coordinates.of(EncodedTables.whole(rows, FEATURES[0], Feature.number("u"), Feature.number("v")));
        Points queries = new Points(new double[] {Feature.UNSEEN, 1, 1, Feature.UNSEEN, 1, -1}, 2, 3);
        Points placed = coordinates.ofQueries(queries);
        assertThat(placed.get(0, 0) - placed.get(1, 0)).isGreaterThan(1.5);
        assertThat(coordinates.unknownVariance(0)).isBetween(0.0, 0.3);
        Coordinates reopened = Coordinates.read(new BinaryReader(EncodedTables.saved(coordinates)));
        assertThat(reopened.ofQueries(queries).values()).isEqualTo(placed.values());
        assertThat(reopened.unknownVariance(0)).isEqualTo(coordinates.unknownVariance(0));
    }

    private Block cities(int count) {
        return EncodedTables.block(count, 2, random -> {
            int city = random.nextInt(LEVELS);
            double x = random.nextGaussian();
            return new double[] {city, x, truth[city] + 3 * x + 0.3 * random.nextGaussian(), 1};
        });
    }

    private double correlationWithTruth(Coordinates coordinates) {
        Points queries = Points.zeros(LEVELS, 2);
        IntStream.range(0, LEVELS).forEach(level -> queries.set(level, 0, level));
        return correlation(coordinates.ofQueries(queries).column(0), truth);
    }

    private static double correlation(double[] left, double[] right) {
        Spread first = Spread.of(left);
        Spread second = Spread.of(right);
        return (Vectors.dot(left, right) / left.length - first.mean() * second.mean())
                / first.deviation()
                / second.deviation();
    }

    private static CrossFit crossFit(Block rows) {
        TrainingTable table = EncodedTables.sampled(rows, 400, List.of(rows), FEATURES);
        Backfit fit = Backfit.of(table.sample().rows(), Map.of(), List.of(new Slotting.ByLevel(0, LEVELS)));
        return CrossFit.of(table, fit, fit.terms()).get(0);
    }
}
