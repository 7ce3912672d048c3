package io.copse.partitioning.model;

import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.settings.Limits;

/** A head whose experts see only a stand-in for an unknown value, so that {@link Novelty} must answer for such queries. */
public interface EncodingHead extends Head {
    Coordinates coordinates();

    /** A map's draws need no matrix over all rows. */
    @Override
    default int mostJointRows() {
        return coordinates().place().isMap() ? Limits.FIELD_ROWS : Limits.JOINT_SAMPLE_ROWS;
    }
}
