package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryWriter;

/**
 * One of a map's horizontal features. Its first coordinate and the last few depend on both, so {@link MapCoordinates}
 * fills them in.
 *
 * @param added how many coordinates follow the number's own
 * @param size what one unit of them measures
 * @param wraps whether it is a longitude, which has no range to leave
 */
record PlaceAxis(NumberAxis number, int added, double size, boolean wraps) implements Axis {
    @Override
    public int width() {
        return number.width() + added;
    }

    @Override
    public double unit(int offset) {
        return size;
    }

    @Override
    public boolean isMissingFlag(int offset) {
        return number.isMissingFlag(offset);
    }

    @Override
    public void place(double value, double[] coordinates, int at) {
        number.place(value, coordinates, at);
    }

    @Override
    public boolean isUnknown(double value) {
        return Double.isInfinite(value) || number.isUnknown(value);
    }

    @Override
    public double excess(double value) {
        return wraps ? 0 : number.excess(value);
    }

    @Override
    public double restore(double[] coordinates, int at) {
        return number.restore(coordinates, at);
    }

    /** The rest follows from the map. */
    @Override
    public void write(BinaryWriter out) {
        number.write(out);
    }
}
