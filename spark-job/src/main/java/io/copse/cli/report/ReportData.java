package io.copse.cli.report;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.GaussianDistribution;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * What the report shows, in the shape that its script reads.
 *
 * @param shards opens a shard of the model; each is needed only briefly
 */
public record ReportData(String label, String input, Evaluation evaluation, Model model, IntFunction<Shard> shards) {
    /** A model of more shards has them drawn in place of their cells, so that the driver need not read them all. */
    private static final int MOST_SHARDS_OPENED = 8;

    Map<String, Object> toMap() {
        List<Observation> sample = evaluation.sample();
        List<String> cells = cells(points(sample));
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("label", label);
        data.put("input", input);
        data.put("summary", model.summary().toString());
        data.put("figures", evaluation.figures());
        data.put("levels", Evaluation.LEVELS);
        data.put("inside", evaluation.inside);
        data.put("binWidth", Evaluation.BIN_WIDTH);
        data.put("errorCounts", evaluation.errorCounts);
        data.put("expectedCounts", evaluation.expectedCounts());
        data.put("features", model.features().stream().map(Feature::name).toList());
        data.put("importances", model.importances());
        data.put("sample", outcomes(sample));
        data.put(
                "axes",
                mapAxes(sample, cells)
                        .mapToObj(feature -> axis(feature, sample))
                        .toList());
        data.put("cellsAreShards", model.head().shardCount() > MOST_SHARDS_OPENED);
        data.put("cells", cells);
        int time = Arrays.stream(Feature.withRole(Feature.Role.TIME, model.features()))
                .findFirst()
                .orElse(-1);
        data.put(
                "series",
                Arrays.stream(evaluation.seriesRows)
                        .map(Sample::observations)
                        .filter(rows -> time >= 0 && !rows.isEmpty())
                        .map(rows -> series(time, rows))
                        .toList());
        List<Map<String, Object>> place = Arrays.stream(Feature.withRole(Feature.Role.SPACE, model.features()))
                .mapToObj(feature -> axis(feature, sample))
                .toList();
        if (!place.isEmpty()) {
            data.put("map", place.size() == 1 && time >= 0 ? List.of(axis(time, sample), place.get(0)) : place);
        }
        return data;
    }

    /** The two features that tell the cells apart best; failing that, the most important. */
    private IntStream mapAxes(List<Observation> sample, List<String> cells) {
        double[] separation = IntStream.range(0, model.features().size())
                .mapToDouble(feature -> separation(column(sample, row -> row.features()[feature]), cells))
                .toArray();
        return IntStream.range(0, separation.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(feature -> -separation[feature])
                        .thenComparingDouble(feature -> -model.importances()[feature]))
                .limit(2)
                .mapToInt(feature -> feature);
    }

    /** The share of the values' variance that lies between the cells. */
    private static double separation(double[] values, List<String> cells) {
        SummaryStatistics all = new SummaryStatistics();
        Map<String, SummaryStatistics> byCell = new TreeMap<>();
        for (int row = 0; row < values.length; row++) {
            if (Double.isFinite(values[row])) {
                all.addValue(values[row]);
                byCell.computeIfAbsent(cells.get(row), cell -> new SummaryStatistics())
                        .addValue(values[row]);
            }
        }
        double within = byCell.values().stream()
                .mapToDouble(SummaryStatistics::getSecondMoment)
                .sum();
        return all.getSecondMoment() > 0 ? 1 - within / all.getSecondMoment() : -1;
    }

    private List<String> cells(Points queries) {
        String[] names = new String[queries.count()];
        model.head().forEachShard(queries, (shard, asked) -> {
            int[] cells = model.head().shardCount() <= MOST_SHARDS_OPENED
                    ? shards.apply(shard).cells(queries.select(asked))
                    : new int[asked.length];
            for (int i = 0; i < asked.length; i++) {
                names[asked[i]] = (shard + 1) + "." + (cells[i] + 1);
            }
        });
        return List.of(names);
    }

    /** The first candidate's series in time order, with the model's components along it. */
    private Map<String, Object> series(int time, List<Observation> candidates) {
        Observation first = candidates.get(0);
        List<Observation> rows = candidates.stream()
                .filter(row -> evaluation.seriesOf(row) == evaluation.seriesOf(first))
                .sorted(Comparator.comparingDouble(row -> row.features()[time]))
                .toList();
        Map<String, Object> series = outcomes(rows);
        series.put(
                "name",
                Arrays.stream(evaluation.seriesFeatures)
                        .mapToObj(feature -> name(model.features().get(feature), first.features()[feature]))
                        .collect(Collectors.joining(", ")));
        series.put("time", axis(time, rows));
        List<Map<String, Object>> components = new ArrayList<>();
        for (LatentGaussians part : model.answer(points(rows), shards, true).components()) {
            String name = model.head().componentNames().get(components.size());
            // A component is a latent curve, and so Gaussian whatever the label's distribution is.
            Map<String, Object> curve = band(IntStream.range(0, part.count())
                    .mapToObj(new GaussianDistribution(part)::select)
                    .toList());
            curve.put("name", name);
            components.add(curve);
        }
        series.put("components", components);
        return series;
    }

    private static String name(Feature feature, double value) {
        if (feature.isCategory()) {
            return value >= 0 ? feature.levels().get((int) value) : "";
        }
        return feature.name() + " " + (float) value;
    }

    private Map<String, Object> axis(int index, List<Observation> rows) {
        Feature feature = model.features().get(index);
        double[] values = column(rows, row -> row.features()[index]);
        return Map.of("name", feature.name(), "type", feature.type(), "levels", feature.levels(), "values", values);
    }

    private static Map<String, Object> outcomes(List<Observation> rows) {
        Map<String, Object> outcomes =
                band(rows.stream().map(Observation::predicted).toList());
        outcomes.put("actual", column(rows, Observation::label));
        outcomes.put("deviation", column(rows, row -> Math.sqrt(row.predicted().variance(0))));
        return outcomes;
    }

    private static Map<String, Object> band(List<PredictiveDistribution> rows) {
        Map<String, Object> band = new LinkedHashMap<>();
        band.put("mean", column(rows, row -> row.mean(0)));
        band.put("lower", column(rows, row -> row.lower(0, Scores.DEFAULT_LEVEL)));
        band.put("upper", column(rows, row -> row.upper(0, Scores.DEFAULT_LEVEL)));
        return band;
    }

    private static <T> double[] column(List<T> rows, ToDoubleFunction<T> value) {
        return rows.stream().mapToDouble(value).toArray();
    }

    private Points points(List<Observation> rows) {
        int width = model.features().size();
        Points points = Points.zeros(rows.size(), width);
        for (int row = 0; row < rows.size(); row++) {
            System.arraycopy(rows.get(row).features(), 0, points.values(), row * width, width);
        }
        return points;
    }
}
