package io.copse.partitioning.methods.series.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.methods.series.SeriesColumns;
import java.io.Serializable;

/** A model on its way to the tasks, in its saved form. */
record PackedModel(byte[] bytes) implements Serializable {
    static PackedModel of(SeriesModel model) {

        return new PackedModel(BinaryWriter.bytesOf(model::write));
    }

    SeriesModel unpack(SeriesColumns columns) {
        return SeriesModel.read(new BinaryReader(bytes), columns.covariates());
    }
}
