package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.forecast.PowerScale;
import io.copse.kernels.temporal.Combination;
import io.copse.partitioning.series.SeriesColumns;
import java.io.Serializable;
import java.util.List;

/** A {@link SeriesFit} on its way to the tasks, with its models in their saved form. */
record PackedFit(PowerScale scale, byte[] combination, List<SeriesFit.BadTimes> bad) implements Serializable {
    static PackedFit of(SeriesFit fit) {
        return new PackedFit(fit.scale(), BinaryWriter.bytesOf(fit.combination()::write), fit.bad());
    }

    SeriesFit unpack(SeriesColumns columns) {
        return new SeriesFit(
                scale, Combination.read(new BinaryReader(combination), columns.covariates()), bad, List.of());
    }
}
