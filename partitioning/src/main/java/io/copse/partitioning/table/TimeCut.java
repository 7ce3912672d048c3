package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Later.LATER_SHARE;
import static io.copse.kernels.Defaults.Later.LEAST_LATER_ROWS;
import static io.copse.kernels.Defaults.Later.MOST_ORDERED_ROWS;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Notes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A table's sample, cut into earlier and later rows by one feature. Rows of one time stay on one side.
 *
 * @param earlier by ascending hash
 * @param later by ascending time
 */
public record TimeCut(int order, Block earlier, Block later) {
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
    public static Optional<TimeCut> of(int order, Block sample) {
        Block rows = sample.first(MOST_ORDERED_ROWS);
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
                .map(at -> new TimeCut(
                        order,
                        rows.select(IntStream.range(0, times.length)
                                .filter(row -> !(times[row] >= times[ascending[at]]))
                                .toArray()),
                        rows.select(Arrays.copyOfRange(ascending, at, ascending.length))));
    }

    /** The time of the first later row. */
    public double start() {
        return later.rows().points().get(0, order);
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
        return (end - times[times.length * 9 / 10]) / (end - start() + Double.MIN_NORMAL);
    }
}
