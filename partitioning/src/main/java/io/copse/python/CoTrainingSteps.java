package io.copse.python;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.cotraining.CoTrainingRule;
import io.copse.cotraining.Party;
import io.copse.cotraining.Privacy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Does what Python asks of a {@link Party}. */
final class CoTrainingSteps {
    private CoTrainingSteps() {}

    static Map<String, Object> answer(JsonNode request) throws IOException {
        Path folder = path(request, "party");
        String step = request.path("step").asText();
        Party party = step.equals("start")
                ? Party.start(
                        folder,
                        rows(request.path("rows")),
                        request.path("label").asText(),
                        rows(request.path("pool")),
                        request.path("id").asText(),
                        privacy(request.path("privacy")))
                : Party.open(folder);
        CoTrainingRule rule = CoTrainingRule.named(request.path("rule").asText("noisy"));
        switch (step) {
            case "ask" -> party.ask(request.path("count").asInt(), path(request, "output"));
            case "answer" -> party.answer(path(request, "input"), path(request, "output"), rule);
            case "learn" ->
                party.learn(
                        path(request, "input"),
                        path(request, "output"),
                        request.path("overwrite").asBoolean(),
                        rule);
            default -> {}
        }
        return Map.of("account", party.account());
    }

    private static @Nullable Privacy privacy(JsonNode given) {
        return given.isObject()
                ? new Privacy(
                        given.path("epsilon").asDouble(),
                        given.path("delta").asDouble(),
                        given.path("least").asDouble(),
                        given.path("greatest").asDouble(),
                        given.path("budget").asDouble())
                : null;
    }

    private static Path path(JsonNode request, String name) {
        return Path.of(request.path(name).asText());
    }

    private static List<Map<String, @Nullable Object>> rows(JsonNode columns) {
        List<SentColumn> sent = SentColumn.allOf(columns);
        return IntStream.range(0, sent.isEmpty() ? 0 : sent.get(0).values().length)
                .mapToObj(row -> {
                    Map<String, @Nullable Object> values = new HashMap<>();
                    sent.forEach(column -> values.put(column.name(), column.get(row)));
                    return values;
                })
                .toList();
    }
}
