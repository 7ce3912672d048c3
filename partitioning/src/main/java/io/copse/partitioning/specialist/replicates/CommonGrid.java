package io.copse.partitioning.specialist.replicates;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the times that all trials share, and refuses trials that differ. */
final class CommonGrid {
    /** The algebra is cubic in these, and the head holds their square. */
    static final int MOST_POINTS = 2000;

    private static final String REMEDY =
            " Expert 'replicates' needs one row of equal weight at each of the same times in every series. Align them, or choose expert 'kalman'.";

    private CommonGrid() {}

    static double[] of(
            TrainingTable table, SeriesColumns columns, Distributed<KeyedFit.SeriesGroup> groups, Rows first) {
        Feature time = table.features().get(columns.time());
        double[] grid = first.points().column(columns.time());
        if (grid.length > MOST_POINTS) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Expert 'replicates' takes at most %,d times in column '%s', and a series has more. Average them over wider steps, or choose expert 'kalman'.",
                    MOST_POINTS,
                    time.name()));
        }
        double weight = first.weights()[0];
        Stream<Rows> misfits = groups
                .collect(
                        "Comparing the grids",
                        group -> new ArrayList<>(group.series().stream()
                                .map(Block::rows)
                                .filter(rows -> !Arrays.equals(rows.points().column(columns.time()), grid)
                                        || Arrays.stream(rows.weights()).anyMatch(own -> own != weight))
                                .limit(1)
                                .map(rows -> Sampling.thin(rows, 2 * MOST_POINTS, 0))
                                .toList()))
                .stream()
                .flatMap(List::stream);
        Function<Rows, String> name =
                rows -> "'" + table.features().get(columns.key()).text(columns.keyOf(rows.points(), 0)) + "'";
        requireDistinct(grid, name.apply(first), time);
        misfits.findFirst().ifPresent(rows -> {
            double[] own = rows.points().column(columns.time());
            requireDistinct(own, name.apply(rows), time);
            int at = Arrays.mismatch(own, grid);
            boolean extra = at == grid.length || (at >= 0 && at < own.length && own[at] < grid[at]);
            throw new InvalidInputException((at < 0
                            ? "The weights differ in series " + name.apply(rows)
                            : "Series " + name.apply(extra ? rows : first) + " has a row at " + time.name() + " "
                                    + time.text(extra ? own[at] : grid[at]) + ", and series "
                                    + name.apply(extra ? first : rows) + " has none")
                    + "." + REMEDY);
        });
        return grid;
    }

    private static void requireDistinct(double[] times, String series, Feature time) {
        IntStream.range(1, times.length)
                .filter(at -> times[at] == times[at - 1])
                .findFirst()
                .ifPresent(at -> {
                    throw new InvalidInputException("Series " + series + " has two rows at " + time.name() + " "
                            + time.text(times[at]) + "." + REMEDY);
                });
    }
}
