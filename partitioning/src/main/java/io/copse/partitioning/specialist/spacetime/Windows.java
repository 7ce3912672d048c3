package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.specialist.spacetime.FieldLearner.Window;
import io.copse.kernels.specialist.spacetime.FieldStatistics;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows that the kernel is learned on, each window from one region. Unbroken stretches of time show short lengths,
 * which a thin sample would hide, and times drawn from the whole span show long ones.
 */
final class Windows {
    private static final int STRETCHES = 6;
    private static final int DRAWS = 2;
    private static final int ROWS_EACH = 1000;

    /** Busier times are thinned, so that a window spans many of them. */
    private static final double ROWS_PER_TIME = 32;

    /** The given share of a region's times between two limits, and the given share of those times' rows. */
    private record WindowPlan(int region, double from, double to, double timeShare, double rowShare)
            implements Serializable {
        boolean holds(double time, long rowHash) {
            return time >= from
                    && time <= to
                    && Hashes.uniform(rowHash) < rowShare
                    && Hashes.uniform(Hashes.combineNumber(region, time)) < timeShare;
        }
    }

    private Windows() {}

    /** @param sampled for each region, its rows in the table's sample */
    static List<Window> of(
            TrainingTable table, FieldColumns columns, RegionPlan catchments, Points[] sites, Block[] sampled) {
        int count = STRETCHES + DRAWS;
        if (Arrays.stream(sampled).mapToInt(Block::count).sum() <= count * ROWS_EACH) {
            return IntStream.range(0, sites.length)
                    .mapToObj(region -> new Window(sites[region], sorted(sampled[region], columns)))
                    .toList();
        }
        double rowsPerSampled = (double) table.rowCount() / table.sample().count();
        WindowPlan[] plans = new WindowPlan[count];
        for (int window = 0; window < count; window++) {
            // Each kind of window is spread over the regions, whose numbers follow their places.
            double turn = window < STRETCHES ? (window + 0.5) / STRETCHES : (window - STRETCHES + 0.5) / DRAWS;
            int region = (int) (turn * sites.length);
            plans[window] =
                    plan(window, region, sampled[region].rows().points().column(columns.time()), rowsPerSampled);
        }
        List<Block[]> pieces =
                table.blocks().collect("Reading stretches of time", block -> cut(block, columns, catchments, plans));
        return IntStream.range(0, count)
                .mapToObj(window -> {
                    int region = plans[window].region;
                    Block found = Block.merge(
                            pieces.stream().map(piece -> piece[window]).toList(),
                            table.features().size());
                    // Copies of one row share a hash, so thinning a table of few distinct rows can leave none.
                    Rows rows = sorted(found.count() > 0 ? found : sampled[region], columns);
                    return new Window(sites[region], rows.select(Indices.range(Math.min(rows.count(), ROWS_EACH))));
                })
                .toList();
    }

    private static WindowPlan plan(int window, int region, double[] times, double rowsPerSampled) {
        Arrays.sort(times);
        double rowShare = Math.min(1, ROWS_PER_TIME / rowsPerTime(times, rowsPerSampled));
        double wanted = ROWS_EACH / rowShare / rowsPerSampled;
        if (window >= STRETCHES) {
            return new WindowPlan(region, times[0], times[times.length - 1], wanted / times.length, rowShare);
        }
        int first = (int) (Math.max(0, times.length - wanted) * (window + 0.5) / STRETCHES);
        return new WindowPlan(
                region, times[first], times[(int) Math.min(times.length - 1, first + wanted + 1)], 1, rowShare);
    }

    private static Block[] cut(Block block, FieldColumns columns, RegionPlan catchments, WindowPlan[] plans) {
        int[][] members = catchments.members(columns.places(block.rows().points()));
        double[] times = block.rows().points().column(columns.time());
        return Arrays.stream(plans)
                .map(plan -> block.select(Arrays.stream(members[plan.region])
                        .filter(row -> plan.holds(times[row], block.hashes()[row]))
                        .toArray()))
                .toArray(Block[]::new);
    }

    private static Rows sorted(Block block, FieldColumns columns) {
        return FieldStatistics.byTime(List.of(columns.ofTrainingRows(block)));
    }

    /** How many rows of the table share the time of a typical row, from the ties in a sorted sample. */
    private static double rowsPerTime(double[] times, double rowsPerSampled) {
        double pairs = 0;
        for (int row = 1, earlier = 0; row < times.length; row++) {
            earlier = times[row] == times[row - 1] ? earlier + 1 : 0;
            pairs += earlier;
        }
        return 1 + 2 * pairs * rowsPerSampled / times.length;
    }
}
