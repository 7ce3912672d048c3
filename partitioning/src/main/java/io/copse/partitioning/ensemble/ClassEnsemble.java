package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import java.io.Serializable;
import java.util.List;

/** An ensemble that tells each of some classes from the rest, and its blend. */
public record ClassEnsemble(Indicators classes, EnsembleHead head, Blend blend) implements Serializable {
    static ClassEnsemble read(BinaryReader in, Ensemble ensemble) {
        Indicators classes = Indicators.read(in);
        EnsembleHead head = ensemble.readPlain(in);
        return new ClassEnsemble(classes, head, Blend.read(in, head.familyCount()));
    }

    void write(BinaryWriter out) {
        classes.write(out);
        head.write(out);
        blend.write(out);
    }

    public ClassEnsemble with(Blend value) {
        return new ClassEnsemble(classes, head, value);
    }

    /** For each class, how far a row's blended log odds lie above its usual ones. */
    double[] scores(List<LatentEstimate> families, int row) {
        int rows = families.get(0).count();
        return Vectors.of(
                classes.outputs(),
                output -> blend.isEmpty()
                        ? 0
                        : blend.meanAt(families, output * rows + row)
                                - Objective.LOGISTIC.link(classes.shares()[output]));
    }
}
