package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Softmax;
import io.copse.partitioning.table.Period;
import java.io.Serializable;

/** The blend and the softmax for queries beyond the training period, as learned from the latest rows. */
public record ClassOutlook(Period period, Blend blend, Softmax softmax) implements Serializable {
    static ClassOutlook read(BinaryReader in, int features, int classes) {
        return new ClassOutlook(Period.read(in, features), Blend.read(in, in.readInt()), Softmax.read(in, classes));
    }

    void write(BinaryWriter out) {
        period.write(out);
        out.writeInt(blend.weights().length);
        blend.write(out);
        softmax.write(out);
    }
}
