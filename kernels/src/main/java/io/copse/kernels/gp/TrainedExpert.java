package io.copse.kernels.gp;

import io.copse.kernels.data.BinaryWriter;
import java.util.List;

/** An expert that was just fitted, and still has what it takes to leave a row out. */
public interface TrainedExpert extends ReadyExpert {
    /** What {@link #estimate} would say at each of the given training rows, had that row been left out. */
    LatentEstimate leaveOneOut(int[] rows);

    /** Whether a row had so much say in this member of an ensemble that others should answer for it. */
    default boolean learnedFrom(int row) {
        return false;
    }

    /** As {@link Expert#warnings}. */
    default List<String> warnings() {
        return List.of();
    }

    /** Writes what {@link Expert#write} would, and then whatever spares a reader the rebuilding of the expert. */
    void write(BinaryWriter out);
}
