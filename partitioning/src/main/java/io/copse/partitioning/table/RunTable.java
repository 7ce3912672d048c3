package io.copse.partitioning.table;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.Notes;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Training rows that keep their labels side by side, as a simulator's runs do.
 *
 * @param table the rows' features. With several labels, its one label means nothing.
 * @param names of the labels, in their order
 * @param blocks all rows, in no fixed order
 */
public record RunTable(TrainingTable table, List<String> names, Distributed<RunBlock> blocks) {
    public int labels() {
        return names.size();
    }

    /** Of one label, which stays standardised. */
    public static RunTable of(TrainingTable table) {
        return new RunTable(
                table,
                List.of("label"),
                table.blocks().map(block -> new RunBlock(block, block.rows().labels())));
    }

    /** Of several labels, in their own units and ordered by name. */
    public static RunTable prepare(Columns columns, Distributed<RawBlock> raw, long seed, Engine engine, Notes notes) {
        TrainingTable table = TablePreparation.prepare(columns, raw, seed, engine, notes);
        List<Feature> features = table.features();
        double meanWeight = table.meanWeight();
        int[] byName = IntStream.range(0, columns.labels().size())
                .boxed()
                .sorted(Comparator.comparing(columns.labels()::get))
                .mapToInt(label -> label)
                .toArray();
        return new RunTable(table, columns.labels().stream().sorted().toList(), raw.map(block -> {
            Block encoded = TablePreparation.encode(block, features, seed);
            Rows rows = encoded.rows();
            double[] weights = Vectors.of(rows.count(), row -> rows.weights()[row] / meanWeight);
            return new RunBlock(
                    new Block(new Rows(rows.points(), rows.labels(), weights), encoded.hashes()),
                    new Points(block.outputs(), rows.count(), byName.length)
                            .columns(byName)
                            .values());
        }));
    }

    /**
     * Some rows.
     *
     * @param outputs their labels, row by row; NaN where one is missing
     */
    public record RunBlock(Block inputs, double[] outputs) implements Serializable {}
}
