package io.copse.partitioning.methods;

import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.model.Head;

/**
 * What a {@link Method} returns.
 *
 * @param shards shard {@code i} is item {@code i}, in its saved form and ideally under 32 MB. They are read again after
 *     training, so they must be kept or cheap to derive from something kept.
 * @param cells how many cells, time ranges or series the rows were cut into
 * @param largestCell the most rows that one of them owns
 * @param leaveOneOut the finished model's predictions for a bounded sample of training rows, each left out in turn
 * @param importances one per feature of the table, not negative, on any scale
 */
public record Fit(
        Head head,
        Distributed<byte[]> shards,
        long cells,
        long largestCell,
        HeldOut leaveOneOut,
        double[] importances) {}
