package io.copse.kernels.statespace;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;

/**
 * All that a range of rows needs to know of the rest of its series.
 *
 * @param before the belief after the previous range's last row
 * @param after the hindsight after this range's last row
 */
public record RangeBoundary(FilteredState before, BackwardInformation after) implements Serializable {
    /** Of a whole series. */
    public static RangeBoundary none(int width) {
        return new RangeBoundary(FilteredState.prior(width), BackwardInformation.none(width));
    }

    public static RangeBoundary read(BinaryReader in, int width) {
        return new RangeBoundary(FilteredState.read(in, width), BackwardInformation.read(in, width));
    }

    public void write(BinaryWriter out) {
        before.write(out);
        after.write(out);
    }
}
