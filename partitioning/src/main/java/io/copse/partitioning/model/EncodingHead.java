package io.copse.partitioning.model;

import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.encode.Coordinates;

/** A head whose experts see only a stand-in for an unknown value, so that {@link Novelty} must answer for such queries. */
public interface EncodingHead extends Head {
    Coordinates coordinates();
}
