package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.LabelScale;
import java.util.Arrays;

/**
 * A standardised number. A missing one takes the median's place and, if training had such rows, a second coordinate
 * tells it apart from a real median.
 */
record NumberAxis(double center, double spread, double median, double least, double greatest, boolean flagsMissing)
        implements Axis {
    /** Queries are pulled in to this many range widths, so that an infinite one still has finite coordinates. */
    private static final double FARTHEST = 1e6;

    private static final int MEDIAN_ROWS = 4096;

    /** In standard deviations. */
    private static final double LINEAR_REACH = 10;

    static NumberAxis of(double[] sampled, double least, double greatest, boolean hasMissing) {
        if (Double.isNaN(least)) {
            return new NumberAxis(0, Double.POSITIVE_INFINITY, 0, 0, 0, false);
        }
        Spread spread = Spread.of(sampled);
        double[] present = Arrays.stream(sampled)
                .filter(value -> !Double.isNaN(value))
                .limit(MEDIAN_ROWS)
                .sorted()
                .toArray();
        if (spread.deviation() > 0) {
            return new NumberAxis(
                    spread.mean(), spread.deviation(), present[present.length / 2], least, greatest, hasMissing);
        }
        double typical = present.length > 0 ? present[0] : least;
        double width = greatest > least ? greatest - least : least != 0 ? Math.abs(least) : 1;
        return new NumberAxis(typical, width, typical, least, greatest, hasMissing);
    }

    static NumberAxis read(BinaryReader in) {
        return new NumberAxis(
                in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble(), in.readBoolean());
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeDouble(center);
        out.writeDouble(spread);
        out.writeDouble(median);
        out.writeDouble(least);
        out.writeDouble(greatest);
        out.writeBoolean(flagsMissing);
    }

    @Override
    public int width() {
        return flagsMissing ? 2 : 1;
    }

    @Override
    public boolean isMissingFlag(int offset) {
        return flagsMissing && offset == 1;
    }

    @Override
    public double unit(int offset) {
        return ignored() ? 1 : spread;
    }

    @Override
    public void place(double value, double[] coordinates, int at) {
        double known = Double.isNaN(value) ? median : value;
        if (known < least || known > greatest) {
            known = ignored()
                    ? median
                    : Math.max(least - FARTHEST * range(), Math.min(greatest + FARTHEST * range(), known));
        }
        coordinates[at] = (known - center) / spread;
        if (flagsMissing) {
            coordinates[at + 1] = Double.isNaN(value) ? 1 : 0;
        }
    }

    @Override
    public double restore(double[] coordinates, int at) {
        return ignored() || (flagsMissing && coordinates[at + 1] > 0)
                ? Double.NaN
                : new LabelScale(center, spread).asWritten(coordinates[at]);
    }

    @Override
    public boolean isUnknown(double value) {
        return Double.isNaN(value) && !flagsMissing && !ignored();
    }

    @Override
    public double excess(double value) {
        boolean outside = value < least || value > greatest;
        return outside && !ignored() ? Math.max(least - value, value - greatest) / range() : 0;
    }

    /** Training values for a linear term, capped so that one wild value cannot swamp the residuals of its level. */
    double[] standardise(double[] values) {
        return Vectors.of(values.length, row -> {
            double known = Double.isNaN(values[row]) ? median : values[row];
            return Math.max(-LINEAR_REACH, Math.min(LINEAR_REACH, (known - center) / spread));
        });
    }

    /** A column that had no values in training. */
    private boolean ignored() {
        return Double.isInfinite(spread);
    }

    private double range() {
        return greatest > least ? greatest - least : spread;
    }
}
