package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.GridLines;
import java.io.Serializable;
import java.util.stream.DoubleStream;

/**
 * The mean squared change of a field along one axis, which prices a prediction that is off the grid's lines.
 *
 * @param changes over 1, 2, 4 and so on times the spacing, never falling
 */
public record LagVariogram(double spacing, double[] changes) implements Serializable {
    /** Two unrelated standardised labels differ by this, squared. */
    private static final double UNRELATED = 2;

    static LagVariogram of(double[] field, double[][] lines, int axis) {
        int count = lines[axis].length;
        int stride = GappyGrid.stride(lines, axis);
        DoubleStream.Builder changes = DoubleStream.builder();
        double largest = Double.MIN_NORMAL;
        for (int lag = 1; lag < count; lag *= 2) {
            double sum = 0;
            for (int cell = 0; cell < field.length; cell++) {
                double change = cell / stride % count + lag < count ? field[cell + lag * stride] - field[cell] : 0;
                sum += change * change;
            }
            largest = Math.max(largest, sum * count / (count - lag) / field.length);
            changes.add(largest);
        }
        return new LagVariogram(GridLines.spacing(lines[axis]), changes.build().toArray());
    }

    static LagVariogram read(BinaryReader in) {
        return new LagVariogram(in.readDouble(), in.readDoubles());
    }

    void write(BinaryWriter out) {
        out.writeDouble(spacing);
        out.writeDoubles(changes);
    }

    /** A power law between the lags and below the first. Beyond the last it grows as a random walk's, up to that of unrelated labels. */
    public double change(double distance) {
        if (distance == 0 || changes.length == 0) {
            return distance == 0 ? 0 : UNRELATED;
        }
        double octave = Math.log(distance / spacing) / Math.log(2);
        int last = changes.length - 1;
        if (octave >= last || last == 0) {
            return Math.min(Math.max(UNRELATED, changes[last]), changes[last] * Math.pow(2, octave - last));
        }
        int below = Math.max(0, (int) octave);
        double growth = changes[below + 1] / changes[below];
        // Even a field without memory must come to its value on a line.
        return changes[below] * Math.pow(octave < 0 ? Math.max(2, growth) : growth, octave - below);
    }

    /** The squared error of a straight line between two lines so far away on either side. */
    double interpolationError(double before, double after) {
        double share = before / (before + after);
        return Math.max(
                0, (1 - share) * change(before) + share * change(after) - share * (1 - share) * change(before + after));
    }
}
