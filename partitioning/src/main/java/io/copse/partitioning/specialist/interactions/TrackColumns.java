package io.copse.partitioning.specialist.interactions;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where the tracks are in a table. The label is the first coordinate of a position, and the place holds the others.
 *
 * @param timeUnit the encoded time that velocities are per
 */
record TrackColumns(int particle, int time, int[] space, double timeUnit, LabelScale scale) implements Serializable {
    private static final double SECONDS_PER_DAY = 86_400;

    static TrackColumns of(TrainingTable table) {
        List<Feature> features = table.features();
        int particle = Feature.withRole(Feature.Role.SERIES, features)[0];
        int time = Feature.withRole(Feature.Role.TIME, features)[0];
        int[] space = Feature.withRole(Feature.Role.SPACE, features);
        table.requireCompleteNumber(time);
        Arrays.stream(space).forEach(table::requireCompleteNumber);
        if (table.missing()[particle] > 0) {
            throw new InvalidInputException("Column '" + features.get(particle).name() + "' names the particle, but "
                    + table.missing()[particle] + " rows lack it. Fill it in or drop those rows.");
        }
        if (Arrays.stream(table.sample().rows().weights()).distinct().count() > 1) {
            throw new InvalidInputException("Expert 'interactions' cannot weigh rows. Leave out weightCol (--weight).");
        }
        return new TrackColumns(
                particle,
                time,
                space,
                features.get(time).type() == Feature.Type.DATE ? SECONDS_PER_DAY : 1,
                table.labelScale());
    }

    static TrackColumns read(BinaryReader in) {
        return new TrackColumns(
                in.readInt(),
                in.readInt(),
                in.readInts(),
                in.readDouble(),
                new LabelScale(in.readDouble(), in.readDouble()));
    }

    void write(BinaryWriter out) {
        out.writeInt(particle);
        out.writeInt(time);
        out.writeInts(space);
        DoubleStream.of(timeUnit, scale.center(), scale.spread()).forEach(out::writeDouble);
    }

    int[] used() {
        return IntStream.concat(IntStream.of(particle, time), Arrays.stream(space))
                .toArray();
    }

    int axes() {
        return space.length + 1;
    }

    double position(Rows rows, int row, int axis) {
        return axis == 0 ? scale.restore(rows.labels()[row]) : rows.points().get(row, space[axis - 1]);
    }

    /** In place, from the label's units. */
    LatentGaussians standardise(LatentGaussians positions) {
        return positions.rescale(-scale.center() / scale.spread(), 1 / scale.spread());
    }
}
