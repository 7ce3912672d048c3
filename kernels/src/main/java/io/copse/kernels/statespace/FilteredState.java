package io.copse.kernels.statespace;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;

/**
 * What the rows so far say about the state at a time.
 *
 * @param time NaN for the prior, which holds at every time
 */
public record FilteredState(double time, double[] mean, double[][] covariance) implements Serializable {
    public static FilteredState prior(int width) {
        return new FilteredState(Double.NaN, new double[width], Squares.identity(width));
    }

    public static FilteredState read(BinaryReader in, int width) {
        return new FilteredState(in.readDouble(), in.readDoubles(width), Squares.read(in, width));
    }

    public void write(BinaryWriter out) {
        out.writeDouble(time);
        out.writeDoubles(mean);
        Squares.write(covariance, out);
    }
}
