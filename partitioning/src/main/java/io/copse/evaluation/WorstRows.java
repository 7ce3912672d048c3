package io.copse.evaluation;

import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.CompositeKey;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The report's table of the rows that were predicted worst, with the features that help to find them. */
final class WorstRows {
    private static final int MOST_FEATURES = 5;

    private WorstRows() {}

    static Map<String, Object> of(Model model, List<Observation> rows) {
        List<Feature> features = model.encodedFeatures();
        int[] shown = IntStream.concat(
                        IntStream.range(0, features.size())
                                .filter(at -> features.get(at).role() != Feature.Role.COVARIATE),
                        Effects.leading(model, MOST_FEATURES).map(model.condenser()::placeOf))
                .filter(at -> !CompositeKey.isPart(features.get(at), features))
                .distinct()
                .limit(MOST_FEATURES)
                .toArray();
        return Map.of(
                "features",
                Arrays.stream(shown).mapToObj(at -> features.get(at).name()).toList(),
                "rows",
                rows.stream()
                        .map(row -> Map.of(
                                "cells",
                                Arrays.stream(shown)
                                        .mapToObj(at -> cell(features.get(at), row.features()[at]))
                                        .toList(),
                                "actual",
                                row.label(),
                                "predicted",
                                predicted(row)))
                        .toList());
    }

    static Object cell(Feature feature, double value) {
        if (Double.isNaN(value)) {
            return "";
        }
        return feature.type() == Feature.Type.NUMBER
                ? (Object) value
                : feature.isCategory() && value < 0 ? "(not in training)" : feature.text(value);
    }

    /** The likeliest class and the true one's probability, or else the mean and the interval. */
    private static double[] predicted(Observation row) {
        PredictiveDistribution predicted = row.predicted();
        return predicted instanceof ClassDistribution classes
                ? new double[] {classes.choose(0, new double[0]), classes.probabilities()[0][(int) row.label()]}
                : new double[] {
                    predicted.mean(0),
                    predicted.lower(0, Scores.DEFAULT_LEVEL),
                    predicted.upper(0, Scores.DEFAULT_LEVEL)
                };
    }
}
