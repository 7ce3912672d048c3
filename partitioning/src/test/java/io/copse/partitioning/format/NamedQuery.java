package io.copse.partitioning.format;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.copse.scorer.Prediction;
import io.copse.scorer.Scorer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * A row as a user gives it, with what a fixture answered. Unlike an encoded query, it also holds a model to how it read
 * words, dates and keys.
 *
 * @param answers the probabilities of the classes, or each label's mean, variance and 95% interval
 */
record NamedQuery(Map<String, Object> row, double[] answers) {
    private static final ObjectMapper JSON = new ObjectMapper();

    static Path fileOf(Path model) {
        return Path.of(model + ".jsonl");
    }

    static double[] ask(Scorer scorer, Map<String, Object> row) {
        if (!scorer.classes().isEmpty()) {
            return scorer.classify(row).probabilities();
        }
        List<Prediction> labels = scorer.labels().isEmpty() ? List.of(scorer.predict(row)) : scorer.predictLabels(row);
        return labels.stream()
                .flatMapToDouble(one -> DoubleStream.of(one.mean(), one.variance(), one.lower(0.95), one.upper(0.95)))
                .toArray();
    }

    static void write(Path model, Scorer scorer, List<Map<String, Object>> rows) throws IOException {
        List<String> lines = new ArrayList<>();
        for (Map<String, Object> row : rows) {
            Map<String, Object> features = new LinkedHashMap<>(row);
            features.keySet().retainAll(scorer.featureNames());
            double[] answers = ask(scorer, features);
            features.replaceAll((name, value) -> value instanceof Temporal ? value.toString() : value);
            lines.add(JSON.writeValueAsString(new NamedQuery(features, answers)));
        }
        Files.write(fileOf(model), lines);
    }

    static List<NamedQuery> read(Path model) throws IOException {
        List<NamedQuery> queries = new ArrayList<>();
        for (String line : Files.readAllLines(fileOf(model))) {
            NamedQuery query = JSON.readValue(line, NamedQuery.class);
            query.row.replaceAll((name, value) -> timeIfAny(value));
            queries.add(query);
        }
        return queries;
    }

    private static Object timeIfAny(Object value) {
        if (value instanceof String text && text.matches("\\d{4}-\\d\\d-\\d\\d.*")) {
            return text.contains("T") ? OffsetDateTime.parse(text) : LocalDate.parse(text);
        }
        return value;
    }
}
