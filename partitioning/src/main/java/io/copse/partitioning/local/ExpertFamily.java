package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.settings.FitContext;

/** One kind of local Gaussian process. */
public interface ExpertFamily {
    /** Of the method that consists of this family alone. */
    Declaration declaration();

    /**
     * Learns what all experts share. Runs on the driver, so its work must be bounded.
     *
     * @param sample at least one row, in a random order fixed by the rows' content and the seed, so that any prefix is
     *     a fair sample. Features are finite and, like the labels, standardised; weights average 1.
     */
    ExpertPrior pilot(Rows sample, FitContext context);

    /** Whether it belongs in a blend on such coordinates. Only smooth experts may draw a map, as others leave stripes on it. */
    default boolean suits(Units units) {
        return !units.isMap();
    }

    /** Whether a time may bring its hour, weekday and season as further coordinates. */
    default boolean takesManyDimensions() {
        return true;
    }

    /** Reads what {@link ExpertPrior#write} wrote. */
    ExpertPrior read(BinaryReader in);

    /** The same for a model of format version 2. */
    default ExpertPrior readVersionTwo(BinaryReader in) {
        return read(in);
    }

    /** The same for a model of format version 1. */
    default ExpertPrior readVersionOne(BinaryReader in) {
        return read(in);
    }
}
