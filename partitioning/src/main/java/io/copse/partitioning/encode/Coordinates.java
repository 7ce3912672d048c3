package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Maps encoded rows to finite, standardised coordinates, and says what a query has that training did not. */
public final class Coordinates implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Axis[] axes;
    private final int dimensions;

    private Coordinates(Axis[] axes) {
        this.axes = axes;
        dimensions = Arrays.stream(axes).mapToInt(Axis::width).sum();
    }

    public static Coordinates of(TrainingTable table) {
        Axis[] axes = new Axis[table.features().size()];
        for (int index = 0; index < axes.length; index++) {
            Feature feature = table.features().get(index);
            boolean hasMissing = table.missing()[index] > 0;
            axes[index] = feature.isCategory()
                    ? CategoryAxis.of(table.sample(), index, feature.levels().size(), hasMissing)
                    : NumberAxis.of(
                            table.sample().rows().points().column(index),
                            table.least()[index],
                            table.greatest()[index],
                            hasMissing);
        }
        return new Coordinates(axes);
    }

    public static Coordinates read(BinaryReader in) {
        Axis[] axes = new Axis[in.readCount(1)];
        Arrays.setAll(axes, index -> in.readBoolean() ? CategoryAxis.read(in) : NumberAxis.read(in));
        return new Coordinates(axes);
    }

    public void write(BinaryWriter out) {
        out.writeInt(axes.length);
        for (Axis axis : axes) {
            out.writeBoolean(axis instanceof CategoryAxis);
            axis.write(out);
        }
    }

    public int features() {
        return axes.length;
    }

    public int dimensions() {
        return dimensions;
    }

    public Units units(LabelScale labelScale) {
        int[] featureOf = IntStream.range(0, axes.length)
                .flatMap(feature -> IntStream.range(0, axes[feature].width()).map(coordinate -> feature))
                .toArray();
        return new Units(
                featureOf,
                Arrays.stream(featureOf)
                        .mapToDouble(feature -> axes[feature].unit())
                        .toArray(),
                labelScale.spread());
    }

    public Points ofQueries(Points encoded) {
        Points placed = Points.zeros(encoded.count(), dimensions);
        for (int row = 0, at = 0; row < encoded.count(); row++) {
            for (int feature = 0; feature < axes.length; at += axes[feature++].width()) {
                axes[feature].place(encoded.get(row, feature), placed.values(), at);
            }
        }
        return placed;
    }

    public Rows ofTrainingRows(Block block) {
        Points encoded = block.rows().points();
        Points placed = Points.zeros(encoded.count(), dimensions);
        for (int row = 0, at = 0; row < encoded.count(); row++) {
            for (int feature = 0; feature < axes.length; at += axes[feature++].width()) {
                axes[feature].placeForTraining(encoded.get(row, feature), block.hashes()[row], placed.values(), at);
            }
        }
        return block.rows().at(placed);
    }

    /** Adds up a quantity over the coordinates of each feature. */
    public double[] sumByFeature(double[] byCoordinate) {
        double[] sums = new double[axes.length];
        for (int feature = 0, at = 0; feature < axes.length; at += axes[feature++].width()) {
            sums[feature] =
                    Arrays.stream(byCoordinate, at, at + axes[feature].width()).sum();
        }
        return sums;
    }

    /** Whether training saw nothing like this value: a new category, or a gap in a column that had none. */
    public boolean isUnknown(int feature, double value) {
        return axes[feature].isUnknown(value);
    }

    /** How far a value lies outside the feature's training range, in widths of that range. */
    public double excess(int feature, double value) {
        return axes[feature].excess(value);
    }
}
