package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import java.io.Serializable;
import java.util.List;

/**
 * The ensemble that tells one class from the rest, and its blend.
 *
 * @param share of the rows' weight that the class has
 */
public record OneClass(double share, EnsembleHead head, Blend blend) implements Serializable {
    static OneClass read(BinaryReader in, Ensemble ensemble) {
        double share = in.readDouble();
        in.require(share > 0 && share < 1, "a class without rows");
        EnsembleHead head = ensemble.read(in);
        return new OneClass(share, head, Blend.read(in, head.familyCount()));
    }

    void write(BinaryWriter out) {
        out.writeDouble(share);
        head.write(out);
        blend.write(out);
    }

    /** How far a row's blended log odds lie above the class's usual ones. */
    double score(List<LatentEstimate> families, int row) {
        return blend.isEmpty() ? 0 : blend.meanAt(families, row) - Objective.LOGISTIC.link(share);
    }
}
