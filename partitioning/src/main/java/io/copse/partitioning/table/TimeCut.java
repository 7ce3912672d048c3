package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Later.LATER_SHARE;
import static io.copse.kernels.Defaults.Later.LEAST_LATER_ROWS;
import static io.copse.kernels.Defaults.Later.MOST_EARLIER_ROWS;
import static io.copse.kernels.Defaults.Later.MOST_LATER_ROWS;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.settings.Notes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A table's sample, cut into earlier and later rows by one feature. Rows of one time stay on one side.
 *
 * @param start the first of the later times
 * @param earlier by ascending hash
 * @param later some of them, by ascending time
 */
public record TimeCut(int order, double start, Block earlier, Block later) {
    /** By the feature that the user named, or else by the time that ends most sharply, as a row's own does and a date of birth does not. */
    static Optional<TimeCut> find(Columns columns, Block sample, Notes notes) {
        String named = columns.hints().order();
        List<Feature> features = columns.features();
        Optional<TimeCut> found = Arrays.stream(Feature.byName(features))
                .filter(at -> named.isEmpty()
                        ? features.get(at).isTime()
                        : features.get(at).name().equals(named))
                .boxed()
                .flatMap(at -> of(at, sample).stream())
                .min(Comparator.comparingDouble(TimeCut::tail));
        if (found.isEmpty() && !named.isEmpty()) {
            notes.warn(
                    "Column '" + named
                            + "' orders the rows, but they are too few, or have too few values of it, to predict the later ones from the earlier. Scores and intervals may not hold for later rows.");
        }
        return found;
    }

    /** Empty if either side would have too few rows, or the earlier ones a single time. */
    public static Optional<TimeCut> of(int order, Block rows) {
        double[] times = rows.rows().points().column(order);
        int[] ascending = Arrays.stream(Indices.ascending(times))
                .filter(row -> !Double.isNaN(times[row]))
                .toArray();
        return IntStream.rangeClosed(
                        Math.max(LEAST_LATER_ROWS, ascending.length / 3), ascending.length - LEAST_LATER_ROWS)
                .filter(at -> times[ascending[at - 1]] < times[ascending[at]]
                        && times[ascending[0]] < times[ascending[at - 1]])
                .boxed()
                .min(Comparator.comparingDouble(at -> Math.abs(at - (1 - LATER_SHARE) * ascending.length)))
                .map(at -> times[ascending[at]])
                .map(start -> {
                    Block later = side(rows, order, start, true).first(MOST_LATER_ROWS);
                    return new TimeCut(
                            order,
                            start,
                            side(rows, order, start, false),
                            later.select(Indices.ascending(later.rows().points().column(order))));
                });
    }

    /** The table with only its earlier rows, thinned if they are very many. */
    public TrainingTable earlierRowsOf(TrainingTable table) {
        int feature = order;
        double time = start;
        double share =
                MOST_EARLIER_ROWS * (double) table.sample().count() / earlier.count() / (double) table.rowCount();
        Distributed<Block> blocks =
                table.blocks().map(block -> side(block.select(block.lowestHashes(share)), feature, time, false));
        long count = blocks.reduce("Counting earlier rows", 0L, block -> (long) block.count(), Long::sum);
        return table.withSome(count, blocks, earlier, side(table.trials(), order, start, false));
    }

    /** A row without a time counts as early. */
    private static Block side(Block rows, int order, double start, boolean later) {
        return rows.select(IntStream.range(0, rows.count())
                .filter(row -> (rows.rows().points().get(row, order) >= start) == later)
                .toArray());
    }

    /** The later rows as a model of the earlier ones would be asked about them: a category that it never saw is unknown. */
    public Points queries(List<Feature> features) {
        Points queries = later.rows().points().select(Indices.range(later.count()));
        for (int feature = 0; feature < features.size(); feature++) {
            if (features.get(feature).isCategory()) {
                double[] seen =
                        Vectors.distinct(Arrays.stream(earlier.rows().points().column(feature)));
                for (int row = 0; row < queries.count(); row++) {
                    double code = queries.get(row, feature);
                    queries.set(row, feature, code >= 0 && Arrays.binarySearch(seen, code) < 0 ? Feature.UNSEEN : code);
                }
            }
        }
        return queries;
    }

    /** The share of the later rows' period that the last tenth of them takes. */
    private double tail() {
        double[] times = later.rows().points().column(order);
        double end = times[times.length - 1];
        return (end - times[times.length * 9 / 10]) / (end - start + Double.MIN_NORMAL);
    }
}
