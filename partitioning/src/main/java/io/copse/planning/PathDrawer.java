package io.copse.planning;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.series.PlanningHead;
import io.copse.partitioning.series.Reach;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.KeyText;
import io.copse.scorer.Plan;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Draws the paths of one shard's series. The head gives joint normal scores, and each row's own distribution turns its scores into
 * labels: a Gaussian copula, which keeps every row's bounds, skew and whole numbers.
 */
final class PathDrawer {
    /** A normal probability is 0 or 1 to a double beyond about eight deviations. */
    private static final int MOST_SCORE = 7;

    /** The normal distribution function is most of a draw's cost, so it is tabulated. Between nodes a tail is off by under 0.01% of itself. */
    private static final int NODES_PER_DEVIATION = 256;

    private static final double[] LOWER_TAIL =
            Vectors.of(MOST_SCORE * NODES_PER_DEVIATION + 2, node -> Normal.cdf(-(double) node / NODES_PER_DEVIATION));

    /** A sum of steps differs from the time that was written in its last digits. */
    private static final MathContext SAME_TIME = new MathContext(14);

    private final Model model;
    private final PlanningHead head;
    private final Roster roster;
    private final Plan plan;
    private final Shard shard;

    /** One series of the roster, with its queries by ascending time. */
    record Series(int number, Points queries) {}

    PathDrawer(Model model, Roster roster, Plan plan, Shard shard) {
        this.roster = roster;
        this.model = model;
        this.plan = plan;
        this.shard = shard;
        head = (PlanningHead) model.head();
    }

    /** By ascending number. The future rows are {@link FutureRows#numbered}. */
    List<Series> queries(int index, Optional<List<Rows>> future) {
        List<Rows> byKey = PlacedModel.bySeries(future.orElse(List.of()), head.columns());
        List<Series> all = plan.horizon().isEmpty() ? given(index, byKey) : ahead(index, future.map(any -> byKey));
        for (Series series : all) {
            if (series.queries.count() > Limits.JOINT_SAMPLE_ROWS) {
                throw new InvalidInputException(
                        "A path would have " + series.queries.count() + " steps, and the limit is "
                                + Limits.JOINT_SAMPLE_ROWS + ". Shorten the horizon, or give fewer future rows.");
            }
        }
        return all;
    }

    private List<Series> given(int index, List<Rows> byKey) {
        Map<Integer, Double> ends = new HashMap<>();
        if (head.holdsAnEnd(index)) {
            head.ends(shard)
                    .forEach(end -> ends.put(end.key(), Reach.cadenceOf(end).time(0)));
        }
        List<Series> all = new ArrayList<>();
        for (Rows rows : byKey) {
            // Series that the model lacks share a key.
            IntStream.range(0, rows.count())
                    .boxed()
                    .collect(Collectors.groupingBy(row -> (int) rows.labels()[row]))
                    .forEach((number, own) -> all.add(new Series(
                            number,
                            rows.points()
                                    .select(own.stream().mapToInt(row -> row).toArray()))));
        }
        all.sort(Comparator.comparingInt(Series::number));
        all.forEach(series -> requireFuture(
                series,
                roster.isKnown(series.number)
                        ? ends.getOrDefault(series.number, Double.POSITIVE_INFINITY)
                        : Double.NEGATIVE_INFINITY));
        return all;
    }

    private List<Series> ahead(int index, Optional<List<Rows>> covariates) {
        Optional<List<double[]>> known = covariates.map(all -> all.stream()
                .flatMap(rows -> IntStream.range(0, rows.count())
                        .mapToObj(row -> rows.points().select(new int[] {row}).values()))
                .toList());
        return !head.holdsAnEnd(index)
                ? List.of()
                : new Horizon(model, plan.horizon(), plan.step(), known)
                        .queries(shard).stream()
                                .map(queries -> new Series(head.columns().keyOf(queries, 0), queries))
                                .toList();
    }

    double[] timesOf(Series series) {
        return Arrays.stream(series.queries.column(head.columns().time()))
                .map(time -> BigDecimal.valueOf(time).round(SAME_TIME).doubleValue())
                .toArray();
    }

    /** By ascending time. */
    List<Draws> draw(Series series) {
        PredictiveDistribution predicted =
                model.answer(series.queries, asked -> shard, false).total();
        // The head cannot tell apart the series that it lacks, and would give those with equal covariates the same
        // errors.
        long seed = roster.isKnown(series.number)
                ? plan.seed()
                : Hashes.combine(plan.seed(), Hashes.of(KeyText.join(roster.valuesOf(series.number))));
        Matrix scores = head.pathScores(shard, series.queries, plan.draws(), seed);
        double[] times = timesOf(series);
        return IntStream.range(0, times.length)
                .mapToObj(row -> new Draws(
                        times[row],
                        times[row],
                        1,
                        predicted.mean(row),
                        Vectors.of(
                                plan.draws(), draw -> predicted.quantile(row, probabilityOf(scores.get(row, draw))))))
                .toList();
    }

    private static double probabilityOf(double score) {
        double place = Math.min(MOST_SCORE, Math.abs(score)) * NODES_PER_DEVIATION;
        int node = (int) place;
        double tail = LOWER_TAIL[node] + (place - node) * (LOWER_TAIL[node + 1] - LOWER_TAIL[node]);
        return score < 0 ? tail : 1 - tail;
    }

    private void requireFuture(Series series, double end) {
        double[] times = series.queries.column(head.columns().time());
        if (!(head.localCalendar().toClock(times[0]) > end)) {
            throw new InvalidInputException("The future rows hold " + describe(series, times[0])
                    + ", which is not after the series' last row in the model. Remove such rows, or give a horizon.");
        }
        for (int row = 1; row < times.length; row++) {
            if (times[row] == times[row - 1]) {
                throw new InvalidInputException(
                        "The future rows hold " + describe(series, times[row]) + " twice. Keep one row.");
            }
        }
    }

    private String describe(Series series, double time) {
        List<String> key = roster.valuesOf(series.number);
        return (key.isEmpty() ? "the time " : "series '" + KeyText.join(key) + "' at ")
                + Header.of(model).text(time);
    }
}
