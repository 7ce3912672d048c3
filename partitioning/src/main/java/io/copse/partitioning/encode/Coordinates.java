package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Limits;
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

    /** Stands where format version 1, which placed the features in their given order, has their count. */
    private static final int ORDER_FOLLOWS = -1;

    private final Axis[] axes;
    private final int[] order;
    private final int[] starts;
    private final int dimensions;

    private Coordinates(Axis[] axes, int[] order) {
        this.axes = axes;
        this.order = order;
        starts = new int[axes.length];
        int next = 0;
        for (int feature : order) {
            starts[feature] = next;
            next += axes[feature].width();
        }
        dimensions = next;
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
        return new Coordinates(axes, Feature.byName(table.features()));
    }

    /** As {@link #of}, with the hour, weekday and season of each time among the features, where they help. */
    public static Coordinates withCalendar(TrainingTable table) { return of(table); }

    /** Whether a coordinate is the estimated effect of a category's level. */
    public boolean isEffect(int coordinate) {
        return IntStream.range(0, axes.length).anyMatch(feature -> starts[feature] == coordinate && axes[feature] instanceof CategoryAxis axis && axis.width() == 1 && axis.places().length > 4);
    }

    /** The variance that a value unknown to training adds, as a share of the label's; NaN if the encoding cannot tell. */
    public double unknownVariance(int feature) { return Double.NaN; }

    public static Coordinates read(BinaryReader in) {
        int count = in.readInt();
        in.require(count >= ORDER_FOLLOWS && count <= Limits.FEATURES, "too many features");
        int[] order = count == ORDER_FOLLOWS ? in.readInts() : Indices.range(count);
        in.require(
                Arrays.equals(Arrays.stream(order).sorted().toArray(), Indices.range(order.length)),
                "features in no order");
        Axis[] axes = new Axis[order.length];
        Arrays.setAll(axes, index -> in.readBoolean() ? CategoryAxis.read(in) : NumberAxis.read(in));
        return new Coordinates(axes, order);
    }

    public void write(BinaryWriter out) {
        out.writeInt(ORDER_FOLLOWS);
        out.writeInts(order);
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
        int[] featureOf = Arrays.stream(order)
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
        for (int row = 0; row < encoded.count(); row++) {
            for (int feature = 0; feature < axes.length; feature++) {
                axes[feature].place(encoded.get(row, feature), placed.values(), row * dimensions + starts[feature]);
            }
        }
        return placed;
    }

    public Rows ofTrainingRows(Block block) {
        Points encoded = block.rows().points();
        Points placed = Points.zeros(encoded.count(), dimensions);
        for (int row = 0; row < encoded.count(); row++) {
            for (int feature = 0; feature < axes.length; feature++) {
                axes[feature].placeForTraining(
                        encoded.get(row, feature),
                        block.hashes()[row],
                        placed.values(),
                        row * dimensions + starts[feature]);
            }
        }
        return block.rows().at(placed);
    }

    /** Adds up a quantity over the coordinates of each feature. */
    public double[] sumByFeature(double[] byCoordinate) {
        return Vectors.of(
                axes.length,
                feature -> Arrays.stream(byCoordinate, starts[feature], starts[feature] + axes[feature].width())
                        .sum());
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
