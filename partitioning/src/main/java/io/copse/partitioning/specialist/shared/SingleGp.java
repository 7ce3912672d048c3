package io.copse.partitioning.specialist.shared;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.partitioning.encode.Coordinates;
import java.io.Serializable;

/** One fitted GP that answers every query. Safe for use by many threads. */
public interface SingleGp {
    /** The latent posterior at encoded queries. */
    Posterior predict(Points encoded);

    /** The noise variance of a row of weight 1. */
    double noiseVariance();

    void write(BinaryWriter out);

    /** Reads what {@link #write} wrote. */
    interface Reader extends Serializable {
        SingleGp read(BinaryReader in, Coordinates coordinates);
    }
}
