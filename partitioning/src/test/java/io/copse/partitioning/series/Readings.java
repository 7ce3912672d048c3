package io.copse.partitioning.series;

import io.copse.kernels.data.Points;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Feature.Role;
import io.copse.partitioning.table.RawBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** Rows of time series for tests. Their features are the time, then a covariate if any has one, then a key if any has. */
public final class Readings {
    public record Reading(String key, double time, double covariate, double label, double weight) {}

    public final List<Reading> rows = new ArrayList<>();
    private final Random random = new Random(1);
    private final Feature.Type timeType;

    public Readings(Feature.Type timeType) {
        this.timeType = timeType;
    }

    /** Adds a series at the times 0, 1, and so on; an empty key means that there is no series column. */
    public Readings add(String key, int count, double noise, DoubleUnaryOperator signal) {
        for (int time = 0; time < count; time++) {
            add(key, time, signal.applyAsDouble(time) + noise * random.nextGaussian());
        }
        return this;
    }

    public Readings add(String key, double time, double label) {
        rows.add(new Reading(key, time, Double.NaN, label, 1));
        return this;
    }

    public static Points at(double... times) {
        return new Points(times, times.length, 1);
    }

    public Columns columns() {
        List<Feature> features = new ArrayList<>(List.of(Feature.of("t", timeType, Role.TIME)));
        if (rows.stream().anyMatch(row -> !Double.isNaN(row.covariate))) {
            features.add(Feature.number("x"));
        }
        if (!rows.get(0).key.isEmpty()) {
            features.add(Feature.of("id", Feature.Type.CATEGORY, Role.SERIES));
        }
        return new Columns(features, "y", "w", false);
    }

    public ResidentModel fit(Settings settings) {
        return fit(settings, 10_000, 2);
    }

    public ResidentModel fit(Settings settings, int rowsPerBlock, int threads) {
        Columns columns = columns();
        List<RawBlock> blocks = new ArrayList<>();
        for (int from = 0; from < rows.size(); from += rowsPerBlock) {
            BlockBuilder block = new BlockBuilder(columns);
            for (Reading row : rows.subList(from, Math.min(rows.size(), from + rowsPerBlock))) {
                for (int feature = 0; feature < columns.features().size(); feature++) {
                    switch (columns.features().get(feature).role()) {
                        case TIME -> block.setNumber(feature, row.time);
                        case COVARIATE, SCORE, NODE, EXPOSURE, SPACE -> block.setNumber(feature, row.covariate);
                        case SERIES -> block.setCategory(feature, row.key);
                    }
                }
                block.endRow(row.label, row.weight);
            }
            blocks.add(block.build());
        }
        LocalEngine engine = new LocalEngine(threads);
        return new Trainer(settings)
                .train(columns, engine.distribute(blocks), engine)
                .collect();
    }
}
