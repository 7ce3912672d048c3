package io.copse.python;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.kernels.specialist.shared.acquisition.ConfidenceBound;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.specialist.suggest.FeatureLimit;
import io.copse.partitioning.specialist.suggest.Suggester;
import io.copse.training.Choices;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Python's request for suggestions. The reply has their features as JSON, and four numbers about each one's label. */
final class SuggestQuestion {
    private SuggestQuestion() {}

    static Map<String, Object> answer(Model model, IntFunction<Shard> shards, JsonNode question, Points excluded) {
        List<FeatureLimit> limits = new ArrayList<>();
        for (SentColumn bounds : SentColumn.allOf(question.path("bounds"))) {
            limits.add(FeatureLimit.bounds(bounds.name(), bounds.values()[0], bounds.values()[1]));
        }
        for (SentColumn choices : SentColumn.allOf(question.path("choices"))) {
            List<@Nullable Object> values = new ArrayList<>();
            for (int at = 0; at < choices.values().length; at++) {
                values.add(choices.get(at));
            }
            limits.add(FeatureLimit.choices(choices.name(), values));
        }
        question.path("whole").forEach(name -> limits.add(FeatureLimit.whole(name.asText(), true)));
        question.path("continuous").forEach(name -> limits.add(FeatureLimit.whole(name.asText(), false)));
        // The two numbers come as text, since JSON has no NaN.
        ConfidenceBound bound = new ConfidenceBound(
                !question.path("minimise").asBoolean(),
                question.path("exploration").asDouble(Double.NaN),
                question.path("spacing").asDouble(Double.NaN));
        List<String> constraints = new ArrayList<>();
        question.path("constraints").forEach(text -> constraints.add(text.asText()));
        Suggester suggester = new Suggester(model, shards, limits, constraints);
        Points rows = suggester.suggest(
                question.path("count").asInt(),
                bound,
                excluded,
                question.path("seed").asLong());
        PredictiveDistribution total =
                model.answer(suggester.asQueries(rows), shards, false).total();
        return Map.of(
                "rows",
                IntStream.range(0, rows.count())
                        .mapToObj(row -> suggester.decode(rows, row).values().stream()
                                .map(value -> value instanceof Number ? value : value.toString())
                                .toList())
                        .toList(),
                Wire.VALUES,
                Wire.encode(IntStream.range(0, rows.count())
                        .boxed()
                        .flatMapToDouble(row -> DoubleStream.of(
                                total.mean(row),
                                total.variance(row),
                                total.lower(row, Choices.INTERVAL_LEVEL),
                                total.upper(row, Choices.INTERVAL_LEVEL)))
                        .toArray()));
    }
}
