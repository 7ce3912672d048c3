package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.Sentinels;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Training tables from encoded rows, each of which is its features, its label and its weight. */
final class EncodedTables {
    private EncodedTables() {}

    static Feature category(String name, int levels) {
        return new Feature(
                name,
                Feature.Type.CATEGORY,
                Feature.Role.COVARIATE,
                IntStream.range(0, levels)
                        .mapToObj(level -> String.format(Locale.ROOT, "%06d", level))
                        .toList());
    }

    static Block block(int count, long seed, Function<SplittableRandom, double[]> row) {
        TestTable table = TestTable.generate(count, seed, row);
        int features = table.features() - 1;
        Points values = table.points();
        return new Block(
                new Rows(
                        values.columns(Indices.range(features)),
                        values.column(features),
                        Vectors.of(count, at -> table.rows().get(at)[features + 1])),
                new SplittableRandom(~seed).longs(count).toArray());
    }

    static TrainingTable whole(Block rows, Feature... features) {
        return sampled(rows, rows.count(), List.of(rows), features);
    }

    static TrainingTable sampled(Block rows, int sampleRows, List<Block> blocks, Feature... features) {
        Points points = rows.rows().points();
        return new TrainingTable(
                List.of(features),
                new LabelScale(0, 1),
                rows.count(),
                new LocalEngine(1).distribute(blocks),
                rows.select(Indices.range(sampleRows)),
                rows.first(sampleRows),
                points.least(),
                points.greatest(),
                IntStream.range(0, features.length)
                        .mapToLong(feature -> Arrays.stream(points.column(feature))
                                .filter(Double::isNaN)
                                .count())
                        .toArray(),
                1,
                Sentinels.none(features.length),
                new FoldPlan(false, false, rows.count(), false, FoldPlan.UNORDERED),
                Indicators.NONE);
    }

    static double[] gaussians(int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Vectors.of(count, index -> random.nextGaussian());
    }

    static byte[] saved(Coordinates coordinates) {
        return BinaryWriter.bytesOf(coordinates::write);
    }
}
