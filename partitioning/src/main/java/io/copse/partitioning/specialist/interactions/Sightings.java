package io.copse.partitioning.specialist.interactions;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rows of numbers that each begin with a particle's code and an encoded time. They travel between the two arrangements that a fit needs:
 * whole tracks, and whole frames.
 */
record Sightings(Points rows) implements Serializable {
    static final int PARTICLE = 0;
    static final int TIME = 1;

    /** The first column after those two. */
    static final int VALUES = 2;

    /** The values are the position. */
    static Sightings of(Rows rows, TrackColumns columns) {
        Points seen = Points.zeros(rows.count(), VALUES + columns.axes());
        for (int row = 0; row < rows.count(); row++) {
            seen.set(row, PARTICLE, rows.points().get(row, columns.particle()));
            // Adding zero makes one time of 0 and -0.
            seen.set(row, TIME, rows.points().get(row, columns.time()) + 0.0);
            for (int axis = 0; axis < columns.axes(); axis++) {
                seen.set(row, VALUES + axis, columns.position(rows, row, axis));
            }
        }
        return new Sightings(seen);
    }

    /** Sorted by one of the first two columns, and then by the other. */
    static Sightings merge(List<Sightings> pieces, int leading) {
        int width = pieces.isEmpty() ? VALUES : pieces.get(0).rows.dimensions();
        double[] values = pieces.stream()
                .flatMapToDouble(piece -> Arrays.stream(piece.rows.values()))
                .toArray();
        Points all = new Points(values, values.length / width, width);
        Comparator<Integer> first = Comparator.comparingDouble(row -> all.get(row, leading));
        return new Sightings(all.select(IntStream.range(0, all.count())
                .boxed()
                .sorted(first.thenComparingDouble(row -> all.get(row, 1 - leading)))
                .mapToInt(row -> row)
                .toArray()));
    }

    static int groupOf(double key, int groups) {
        return Math.floorMod(Hashes.combineNumber(0, key), groups);
    }

    /** Rows that agree in the column go to the same group. */
    List<Distributed.Addressed<Sightings>> deal(int column, int groups) {
        int[][] members = Indices.group(
                Arrays.stream(rows.column(column))
                        .mapToInt(key -> groupOf(key, groups))
                        .toArray(),
                groups);
        return IntStream.range(0, groups)
                .filter(group -> members[group].length > 0)
                .mapToObj(group -> new Distributed.Addressed<>(group, new Sightings(rows.select(members[group]))))
                .toList();
    }

    /** Of rows that are sorted by time, those of each time. */
    List<Sightings> frames() {
        int[] starts = IntStream.rangeClosed(0, count())
                .filter(row -> row == 0 || row == count() || time(row) != time(row - 1))
                .toArray();
        return IntStream.range(1, starts.length)
                .mapToObj(at -> new Sightings(
                        rows.select(IntStream.range(starts[at - 1], starts[at]).toArray())))
                .toList();
    }

    int count() {
        return rows.count();
    }

    double particle(int row) {
        return rows.get(row, PARTICLE);
    }

    double time(int row) {
        return rows.get(row, TIME);
    }

    double value(int row, int index) {
        return rows.get(row, VALUES + index);
    }

    /** The same particles and times, with so many values each, all NaN. */
    Sightings blank(int values) {
        Points blank = new Points(Vectors.filled(count() * (VALUES + values), Double.NaN), count(), VALUES + values);
        for (int row = 0; row < count(); row++) {
            blank.set(row, PARTICLE, particle(row));
            blank.set(row, TIME, time(row));
        }
        return new Sightings(blank);
    }

    void set(int row, int index, double value) {
        rows.set(row, VALUES + index, value);
    }
}
