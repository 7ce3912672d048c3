package io.copse.evaluation;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the prediction moves with each leading feature. Of classes it follows the probability of one. A number gets the accumulated local effects
 * of Apley and Zhu (2020), which move each row only to the values next to its own, and so ask nothing about rows that cannot exist. A
 * category gets the partial dependence of Friedman (2001), which sets it to one level in many rows and averages their predictions.
 */
record Effects(Model model, IntFunction<Shard> shards, int followed) {
    private static final int MOST_FEATURES = 4;
    private static final double LEAST_IMPORTANCE = 1e-3;
    private static final int ROWS = 48;
    private static final int STEPS = 24;
    private static final int MOST_LEVELS = 12;

    /** The quantiles this far out stand for the ends of the label's support. */
    private static final double TAIL = 1e-6;

    /** Series and fields have none: their times, keys and places are drawn as such. */
    List<Map<String, Object>> of(List<Observation> sample) {
        if (model.features().stream()
                .anyMatch(feature ->
                        feature.role() != Feature.Role.COVARIATE && feature.role() != Feature.Role.EXPOSURE)) {
            return List.of();
        }
        return leading(model, MOST_FEATURES)
                .filter(feature -> model.features().get(feature).role() == Feature.Role.COVARIATE)
                .filter(feature -> model.importances()[feature] >= LEAST_IMPORTANCE)
                // A digest would not follow the feature as it is moved.
                .filter(feature -> !model.condenser().digests(feature))
                .boxed()
                .flatMap(feature -> {
                    double[] values = values(feature, sample);
                    return values.length < 2 ? Stream.empty() : Stream.of(curve(feature, values, sample));
                })
                .toList();
    }

    /** Among those that an encoded row holds, by falling importance. */
    static IntStream leading(Model model, int most) {
        return Arrays.stream(Indices.ascending(
                        Arrays.stream(model.importances()).map(share -> -share).toArray()))
                .filter(feature -> model.condenser().placeOf(feature) >= 0)
                .limit(most);
    }

    /** The commonest levels, or numbers at even ranks, without the extremes. */
    private double[] values(int feature, List<Observation> sample) {
        double[] seen = sample.stream()
                .mapToDouble(row -> row.features()[model.condenser().placeOf(feature)])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        if (model.features().get(feature).isCategory()) {
            return Arrays.stream(seen)
                    .filter(code -> code >= 0)
                    .boxed()
                    .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .sorted(Map.Entry.<Double, Long>comparingByValue().reversed())
                    .limit(MOST_LEVELS)
                    .mapToDouble(Map.Entry::getKey)
                    .toArray();
        }
        return IntStream.range(0, seen.length == 0 ? 0 : STEPS)
                .mapToDouble(step -> seen[(int) ((step + 0.5) * seen.length / STEPS)])
                .distinct()
                .toArray();
    }

    private Map<String, Object> curve(int index, double[] values, List<Observation> sample) {
        Feature feature = model.features().get(index);
        int place = model.condenser().placeOf(index);

        EffectScale scale = scaleOf(sample);
        double[] linked = new double[values.length];
        Probe[] probes = new Probe[values.length];
        if (feature.isCategory()) {
            Arrays.setAll(probes, at -> probe(sample.stream().limit(ROWS).toList(), place, values[at], scale));
            Arrays.setAll(linked, at -> scale.link(probes[at].mean));
        } else {
            for (int step = 1; step < values.length; step++) {
                double from = values[step - 1];
                double to = values[step];
                List<Observation> near = sample.stream()
                        .filter(row -> from <= row.features()[place] && row.features()[place] <= to)
                        .limit(ROWS)
                        .toList();
                Probe before = probe(near, place, from, scale);
                probes[0] = step == 1 ? before : probes[0];
                probes[step] = probe(near, place, to, scale);
                linked[step] = linked[step - 1] + probes[step].linked - before.linked;
            }
            // Over the rows, the curve averages what their predictions do.
            List<Observation> known = sample.stream()
                    .filter(row -> Double.isFinite(row.features()[place]))
                    .toList();
            double[] atRows = known.stream()
                    .mapToInt(row -> Arrays.binarySearch(values, row.features()[place]))
                    .mapToDouble(found -> found >= 0
                            ? linked[found]
                            : (linked[Math.max(0, -found - 2)] + linked[Math.min(values.length - 1, -found - 1)]) / 2)
                    .toArray();
            double shift = scale.shiftToAverage(
                    atRows,
                    known.stream()
                            .mapToDouble(row -> outcome(row.predicted(), 0))
                            .average()
                            .orElseThrow());
            Arrays.setAll(linked, at -> linked[at] + shift);
        }
        IntFunction<double[]> deviations = count -> Vectors.of(
                values.length, at -> scale.away(scale.restore(linked[at]), count * probes[at].doubt, probes[at].mean));
        return Map.of(
                "name", feature.name(),
                "type", feature.type(),
                "values", values,
                "levels",
                        feature.isCategory()
                                ? Arrays.stream(values).mapToObj(feature::text).toList()
                                : List.of(),
                "class", followed,
                "mean", deviations.apply(0),
                "lower", deviations.apply(-2),
                "upper", deviations.apply(2));
    }

    /** The mean prediction of some rows at one value of a feature, their level on the effect's scale, and the deviation of the model's doubt about a typical one. */
    private record Probe(double mean, double linked, double doubt) {}

    private Probe probe(List<Observation> rows, int place, double value, EffectScale scale) {
        Points queries = Observation.points(rows);
        IntStream.range(0, rows.size()).forEach(row -> queries.set(row, place, value));
        PredictiveDistribution predicted = model.answer(queries, shards, false).total();
        double[] outcomes = Vectors.of(rows.size(), row -> outcome(predicted, row));
        return new Probe(
                Arrays.stream(outcomes).average().orElseThrow(),
                scale.level(outcomes),
                // A few rows that the new value makes implausible would swamp a mean.
                Math.sqrt(Arrays.stream(predicted.latentVariance()).sorted().toArray()[rows.size() / 2]));
    }

    private double outcome(PredictiveDistribution predicted, int row) {
        return predicted instanceof ClassDistribution classes
                ? classes.probabilities()[row][followed]
                : predicted.mean(row);
    }

    private EffectScale scaleOf(List<Observation> sample) {
        if (!model.classes().isEmpty()) {
            return new EffectScale(0, 1);
        }
        return new EffectScale(
                sample.stream()
                        .mapToDouble(row -> row.predicted().quantile(0, TAIL))
                        .min()
                        .orElseThrow(),
                sample.stream()
                        .mapToDouble(row -> row.predicted().quantile(0, 1 - TAIL))
                        .max()
                        .orElseThrow());
    }
}
