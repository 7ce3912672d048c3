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
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the prediction moves with each leading feature: the partial dependence of Friedman (2001), which sets that feature to one
 * value in many rows and averages their predictions. Of classes it follows one probability.
 */
record Effects(Model model, IntFunction<Shard> shards) {
    private static final int MOST_FEATURES = 4;
    private static final double LEAST_IMPORTANCE = 1e-3;
    private static final int ROWS = 48;
    private static final int STEPS = 24;
    private static final int MOST_LEVELS = 12;

    /** Series and fields have none: their times, keys and places are drawn as such. */
    List<Map<String, Object>> of(List<Observation> sample) {
        if (model.features().stream().anyMatch(feature -> feature.role() != Feature.Role.COVARIATE)) {
            return List.of();
        }
        return leading(model, MOST_FEATURES)
                .filter(feature -> model.importances()[feature] >= LEAST_IMPORTANCE)
                // A digest would not follow the feature as it is moved.
                .filter(feature -> !model.condenser().digests(feature))
                .boxed()
                .flatMap(feature -> {
                    double[] values = values(feature, sample);
                    return values.length < 2
                            ? Stream.empty()
                            : Stream.of(curve(feature, values, sample.subList(0, Math.min(ROWS, sample.size()))));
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

    private Map<String, Object> curve(int index, double[] values, List<Observation> rows) {
        Points queries = Observation.points(Collections.nCopies(values.length, rows).stream()
                .flatMap(List::stream)
                .toList());
        IntStream.range(0, queries.count())
                .forEach(query -> queries.set(query, model.condenser().placeOf(index), values[query / rows.size()]));
        PredictiveDistribution predicted = model.answer(queries, shards, false).total();
        int followed = followedClass(rows);
        IntFunction<IntStream> at = value -> IntStream.range(value * rows.size(), (value + 1) * rows.size());
        double[] mean = Vectors.of(
                values.length,
                value -> at.apply(value)
                        .mapToDouble(query -> predicted instanceof ClassDistribution classes
                                ? classes.probabilities()[query][followed]
                                : predicted.mean(query))
                        .average()
                        .orElseThrow());
        // A few rows that the new value makes implausible would swamp a mean.
        double[] doubt = Vectors.of(
                values.length,
                value -> Math.sqrt(at.apply(value)
                        .mapToDouble(predicted::latentVariance)
                        .sorted()
                        .toArray()[rows.size() / 2]));
        Feature feature = model.features().get(index);
        return Map.of(
                "name",
                feature.name(),
                "type",
                feature.type(),
                "values",
                values,
                "levels",
                feature.isCategory()
                        ? Arrays.stream(values).mapToObj(feature::text).toList()
                        : List.of(),
                "class",
                followed,
                "mean",
                mean,
                "lower",
                Vectors.plus(mean, -2, doubt),
                "upper",
                Vectors.plus(mean, 2, doubt));
    }

    /** The second of two classes, and of more the commonest. */
    private int followedClass(List<Observation> rows) {
        int classes = model.classes().size();
        return classes <= 2
                ? 1
                : IntStream.range(0, classes)
                        .boxed()
                        .max(Comparator.comparingLong(index -> rows.stream()
                                .filter(row -> row.label() == index)
                                .count()))
                        .orElseThrow();
    }
}
