package io.copse.benchmarks;

import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Rows in memory, each its features and then its label, for benchmarks that time a family without Spark. */
record NumericRows(List<double[]> rows) {

    /** The numbers that a fit noted in its summary under a topic. */
    static double[] noted(ResidentModel model, String topic) {
        return Arrays.stream(
                        Objects.requireNonNull(model.model().summary().choices().get(topic))
                                .split(", ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    ResidentModel fit(Settings settings) {
        List<Feature> features = IntStream.range(0, features())
                .mapToObj(feature -> Feature.number("x" + feature))
                .toList();
        Columns columns = new Columns(features, Split.LABEL, "", false);
        List<RawBlock> blocks = new ArrayList<>();
        BlockBuilder block = new BlockBuilder(columns);
        for (double[] row : rows) {
            if (!block.hasRoom()) {
                blocks.add(block.build());
                block = new BlockBuilder(columns);
            }
            for (int feature = 0; feature < features.size(); feature++) {
                block.setNumber(feature, row[feature]);
            }
            block.endRow(row[features.size()], 1);
        }
        blocks.add(block.build());
        LocalEngine engine = new LocalEngine(Sessions.CORES);
        return new Trainer(settings)
                .train(columns, engine.distribute(blocks), engine)
                .collect();
    }

    private int features() {
        return rows.get(0).length - 1;
    }
}
