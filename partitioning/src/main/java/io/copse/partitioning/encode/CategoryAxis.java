package io.copse.partitioning.encode;

import static io.copse.kernels.Defaults.Encoding.MOST_INDICATORS;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A category with an indicator for each of its few levels, where "missing" is one more level if training had it. In
 * format version 1 it also holds categories of many levels, with a mean label as their one coordinate.
 *
 * @param places the coordinates of each level in turn, then of "missing", then of an unknown level
 */
record CategoryAxis(int width, boolean knowsMissing, double[] places) implements Axis {

    static boolean suits(int levels, boolean hasMissing) {
        return levels + (hasMissing ? 1 : 0) <= MOST_INDICATORS;
    }

    static CategoryAxis of(double[] sampledCodes, int levels, boolean hasMissing) {
        int known = levels + (hasMissing ? 1 : 0);
        int width = known <= 2 ? 1 : known;
        double[] places = new double[(levels + 2) * width];
        for (int level = 0; level < width; level++) {
            places[level * width + level] = 1;
        }
        for (double code : sampledCodes) {
            int slot = Double.isNaN(code) ? levels : (int) code;
            if (slot < width) {
                places[(levels + 1) * width + slot] += 1.0 / sampledCodes.length;
            }
        }
        return new CategoryAxis(width, hasMissing, places);
    }

    static CategoryAxis read(BinaryReader in) {
        CategoryAxis axis = new CategoryAxis(in.readInt(), in.readBoolean(), in.readDoubles());
        in.require(axis.width > 0 && axis.places.length / 2 >= axis.width, "a category without coordinates");
        return axis;
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInt(width);
        out.writeBoolean(knowsMissing);
        out.writeDoubles(places);
    }

    @Override
    public void place(double code, double[] coordinates, int at) {
        System.arraycopy(places, slotOf(code) * width, coordinates, at, width);
    }

    @Override
    public double restore(double[] coordinates, int at) {
        return IntStream.range(0, places.length / width - 2)
                .filter(level -> Arrays.equals(places, level * width, (level + 1) * width, coordinates, at, at + width))
                .asDoubleStream()
                .findFirst()
                .orElse(Double.NaN);
    }

    @Override
    public boolean isUnknown(double code) {
        return code == Feature.UNSEEN || (Double.isNaN(code) && !knowsMissing);
    }

    private int slotOf(double code) {
        int unknown = places.length / width - 1;
        return isUnknown(code) ? unknown : Double.isNaN(code) ? unknown - 1 : (int) code;
    }
}
