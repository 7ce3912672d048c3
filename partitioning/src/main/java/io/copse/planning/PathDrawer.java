package io.copse.planning;

import io.copse.InvalidInputException;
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
import io.copse.partitioning.series.SeriesKeys;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.KeyText;
import io.copse.scorer.Plan;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Draws the paths of one shard's series. The head gives joint normal scores, and each row's own distribution turns its scores into
 * labels: a Gaussian copula, which keeps every row's bounds, skew and whole numbers.
 */
final class PathDrawer {
    /** A normal probability is 0 or 1 to a double beyond about eight deviations. */
    private static final double MOST_SCORE = 7;

    /** A sum of steps differs from the time that was written in its last digits. */
    private static final MathContext SAME_TIME = new MathContext(14);

    private final Model model;
    private final PlanningHead head;
    private final Plan plan;
    private final Shard shard;

    PathDrawer(Model model, Plan plan, Shard shard) {
        this.model = model;
        this.plan = plan;
        this.shard = shard;
        head = (PlanningHead) model.head();
    }

    /** For each series by ascending key, its queries by ascending time. */
    List<Points> queries(int index, Optional<List<Rows>> future) {
        List<Points> given = PlacedModel.bySeries(future.orElse(List.of()), head.columns()).stream()
                .map(Rows::points)
                .toList();
        List<Points> queries;
        if (plan.horizon().isEmpty()) {
            Map<Integer, Double> ends = new HashMap<>();
            if (head.holdsAnEnd(index)) {
                head.ends(shard)
                        .forEach(end -> ends.put(end.key(), Reach.cadenceOf(end).time(0)));
            }
            given.forEach(series -> requireFuture(series, ends.getOrDefault(keyOf(series), Double.POSITIVE_INFINITY)));
            queries = given;
        } else {
            Optional<List<double[]>> known = future.map(any -> given.stream()
                    .flatMap(series -> IntStream.range(0, series.count())
                            .mapToObj(row -> series.select(new int[] {row}).values()))
                    .toList());
            queries = head.holdsAnEnd(index)
                    ? new Horizon(model, plan.horizon(), plan.step(), known).queries(shard)
                    : List.of();
        }
        for (Points series : queries) {
            if (series.count() > Limits.JOINT_SAMPLE_ROWS) {
                throw new InvalidInputException("A path would have " + series.count() + " steps, and the limit is "
                        + Limits.JOINT_SAMPLE_ROWS + ". Shorten the horizon, or give fewer future rows.");
            }
        }
        return queries;
    }

    int keyOf(Points series) {
        return head.columns().keyOf(series, 0);
    }

    double[] timesOf(Points series) {
        return Arrays.stream(series.column(head.columns().time()))
                .map(time -> BigDecimal.valueOf(time).round(SAME_TIME).doubleValue())
                .toArray();
    }

    /** By ascending time. */
    List<Draws> draw(Points series) {
        PredictiveDistribution predicted =
                model.answer(series, asked -> shard, false).total();
        Matrix scores = head.pathScores(shard, series, plan.draws(), plan.seed());
        double[] times = timesOf(series);
        return IntStream.range(0, series.count())
                .mapToObj(row -> new Draws(
                        times[row],
                        times[row],
                        1,
                        predicted.mean(row),
                        Vectors.of(
                                plan.draws(),
                                draw -> predicted.quantile(
                                        row,
                                        Normal.cdf(
                                                Math.max(-MOST_SCORE, Math.min(MOST_SCORE, scores.get(row, draw))))))))
                .toList();
    }

    private void requireFuture(Points series, double end) {
        double[] times = series.column(head.columns().time());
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

    private String describe(Points series, double time) {
        List<String> key = SeriesKeys.of(model).valuesOf(keyOf(series));
        return (key.isEmpty() ? "the time " : "series '" + KeyText.join(key) + "' at ")
                + Header.of(model).text(time);
    }
}
