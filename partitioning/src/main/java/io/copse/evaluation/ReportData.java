package io.copse.evaluation;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.GaussianDistribution;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Forecaster;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the report shows, in the shape that its script reads.
 *
 * @param shards opens a shard of the model; each is needed only briefly
 */
record ReportData(String label, String input, Evaluation evaluation, Model model, IntFunction<Shard> shards) {
    /** A forecast is drawn after so many times its own rows of history, within bounds. */
    private static final int HISTORY_SHARE = 3;

    private static final int LEAST_HISTORY_ROWS = 48;
    private static final int MOST_HISTORY_ROWS = 1500;

    Map<String, Object> toMap() {
        List<Observation> sample = evaluation.sample();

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
        data.put("baselineRmse", evaluation.baseline.rmse());
        data.put("bias", evaluation.baseline.bias());
        data.put("effectiveRows", evaluation.baseline.effectiveRows());
        data.put("tenths", evaluation.ranking.tenths());
        Arrays.stream(Feature.withRole(Feature.Role.EXPOSURE, kept()))
                .forEach(at -> data.put("exposure", kept().get(at).name()));
        data.put("effects", new Effects(model, shards, 0).of(sample));
        data.put("worst", WorstRows.of(model, evaluation.notable.worst.observations()));
        data.put("explained", ExplainedRows.of(model, shards, evaluation.notable, 0));
        data.put("componentsAddUp", model.head().componentsAddUp());
        int time = Arrays.stream(Feature.withRole(Feature.Role.TIME, kept()))
                .findFirst()
                .orElse(-1);
        data.put(
                "series",
                Arrays.stream(evaluation.seriesRows)
                        .map(Sample::observations)
                        .filter(rows -> time >= 0 && !rows.isEmpty())
                        .map(rows -> series(time, rows))
                        .toList());
        List<Map<String, Object>> place = Arrays.stream(Feature.withRole(Feature.Role.SPACE, kept()))
                .mapToObj(feature -> axis(feature, sample))
                .toList();
        if (!place.isEmpty()) {
            data.put("map", place.size() == 1 && time >= 0 ? List.of(axis(time, sample), place.get(0)) : place);
        }
        return data;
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
                        .mapToObj(feature -> name(kept().get(feature), first.features()[feature]))
                        .collect(Collectors.joining(", ")));
        series.put("time", axis(time, rows));
        List<Map<String, Object>> components = new ArrayList<>();
        for (LatentGaussians part :
                model.answer(Observation.points(rows), shards, true).components()) {
            String name = model.head().componentNames().get(components.size());
            // A component is a latent curve, and so Gaussian whatever the label's distribution is.
            Map<String, Object> curve = band(IntStream.range(0, part.count())
                    .mapToObj(new GaussianDistribution(part)::select)
                    .toList());
            curve.put("name", name);
            components.add(curve);
        }
        series.put("components", components);
        history(time, rows).ifPresent(past -> series.put("history", past));
        return series;
    }

    /** The training rows just before these, if the model keeps them. */
    private Optional<Map<String, double[]>> history(int time, List<Observation> rows) {
        if (!(model.head() instanceof Forecaster head)) {
            return Optional.empty();
        }
        Points first = Observation.points(rows.subList(0, 1));
        return head.history(shards.apply(head.route(first)[0]), head.columns().keyOf(first, 0))
                .map(past -> {
                    int end = (int) Arrays.stream(past.times())
                            .filter(own -> own < first.get(0, time))
                            .count();
                    int start = Math.max(
                            0,
                            end
                                    - Math.min(
                                            MOST_HISTORY_ROWS,
                                            Math.max(LEAST_HISTORY_ROWS, HISTORY_SHARE * rows.size())));
                    return Map.of(
                            "times",
                            Arrays.copyOfRange(past.times(), start, end),
                            "labels",
                            Arrays.stream(past.labels(), start, end)
                                    .map(model.labelScale()::restore)
                                    .toArray());
                });
    }

    /** The features that an observation begins with. */
    private List<Feature> kept() {
        return model.encodedFeatures();
    }

    private static String name(Feature feature, double value) {
        if (feature.isCategory()) {
            return value >= 0 ? feature.levels().get((int) value) : "";
        }
        return feature.name() + " " + (float) value;
    }

    private Map<String, Object> axis(int index, List<Observation> rows) {
        Feature feature = kept().get(index);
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
}
