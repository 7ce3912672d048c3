package io.copse.partitioning.specialist.replicates;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * What all trials together show.
 *
 * @param grid every time that any trial has
 * @param changing the features that take two values within one trial
 */
record StudyLayout(double[] grid, BitSet changing, int mostRows, boolean positive) implements Serializable {
    /** The algebra is cubic in these, and the head holds their square. */
    static final int MOST_POINTS = 2000;

    static StudyLayout of(TrainingTable table, SeriesColumns columns, Distributed<KeyedFit.SeriesGroup> groups) {
        double zero = table.labelScale().standardise(0);
        StudyLayout none = new StudyLayout(new double[0], new BitSet(), 0, true);
        StudyLayout all = groups.reduce(
                "Collecting the times",
                none,
                group -> group.series().stream()
                        .map(block -> ofTrial(block.rows(), columns, zero))
                        .reduce(none, StudyLayout::plus),
                StudyLayout::plus);
        if (all.grid.length > MOST_POINTS || all.mostRows > MOST_POINTS) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Expert 'replicates' takes at most %,d distinct times in column '%s', and as many rows in a series, and there are more. Round the times or average over wider steps, or choose expert 'kalman'.",
                    MOST_POINTS,
                    table.features().get(columns.time()).name()));
        }
        return all;
    }

    /** A row for each trial, with the first value that it has of each feature. */
    static Points subjects(List<Rows> trials, int width) {
        return new Points(
                Vectors.of(
                        trials.size() * width,
                        at -> known(trials.get(at / width), at % width)
                                .findFirst()
                                .orElse(Double.NaN)),
                trials.size(),
                width);
    }

    private static DoubleStream known(Rows rows, int feature) {
        return Arrays.stream(rows.points().column(feature)).filter(value -> !Double.isNaN(value));
    }

    private static StudyLayout ofTrial(Rows rows, SeriesColumns columns, double zero) {
        BitSet changing = new BitSet();
        for (int feature = 0; feature < columns.width(); feature++) {
            DoubleSummaryStatistics values = known(rows, feature).summaryStatistics();
            changing.set(feature, values.getMin() < values.getMax());
        }
        return new StudyLayout(
                rows.points().column(columns.time()),
                changing,
                rows.count(),
                Arrays.stream(rows.labels()).allMatch(label -> label > zero));
    }

    private StudyLayout plus(StudyLayout other) {
        BitSet either = (BitSet) changing.clone();
        either.or(other.changing);
        boolean known = Arrays.stream(other.grid).allMatch(time -> Arrays.binarySearch(grid, time + 0.0) >= 0);
        double[] times = known
                ? grid
                : DoubleStream.concat(Arrays.stream(grid), Arrays.stream(other.grid))
                        .map(time -> time + 0.0)
                        .sorted()
                        .distinct()
                        .limit(MOST_POINTS + 1)
                        .toArray();
        return new StudyLayout(times, either, Math.max(mostRows, other.mostRows), positive && other.positive);
    }
}
