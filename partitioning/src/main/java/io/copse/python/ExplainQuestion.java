package io.copse.python;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Players;
import io.copse.partitioning.model.Reasons;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.QueryEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Answers why rows got their predictions and intervals. */
final class ExplainQuestion {
    /** Rows that one thread explains at a time. */
    private static final int SHARE_ROWS = 64;

    private ExplainQuestion() {}

    static Map<String, Object> answer(Model model, IntFunction<Shard> shards, JsonNode question, SentRows sent) {
        List<String> names = Players.of(model).names();
        String wanted = question.path("wanted").asText();
        int count = question.path("count").asInt();
        QueryEncoder encoder = model.encoder();
        List<String> warnings = encoder.unseenAmong(sent.count(), sent::get).warnings();
        Points queries = encoder.encodeAll(
                sent.count(), sent::get, sent.width() > model.features().size());
        return switch (wanted) {
            case "interval" ->
                Map.of(
                        "warnings",
                        warnings,
                        "rows",
                        each(
                                model,
                                shards,
                                queries,
                                (reasons, row) -> Map.of(
                                        "noise",
                                        reasons.noiseShare(row),
                                        "feature",
                                        reasons.unfamiliarFeature(row).orElse(""))));
            case "similar" ->
                Map.of(
                        "warnings",
                        warnings,
                        "rows",
                        each(model, shards, queries, (reasons, row) -> reasons.similarRows(row, count)));
            default ->
                Map.of(
                        "warnings",
                        warnings,
                        "names",
                        names,
                        Wire.VALUES,
                        Wire.encode(each(model, shards, queries, Reasons::contributions).stream()
                                .flatMap(Arrays::stream)
                                .flatMapToDouble(Arrays::stream)
                                .toArray()));
        };
    }

    private static <T> List<T> each(
            Model model, IntFunction<Shard> shards, Points queries, BiFunction<Reasons, Integer, T> ask) {
        List<List<T>> shares = Parallel.map(
                Runtime.getRuntime().availableProcessors(), (queries.count() + SHARE_ROWS - 1) / SHARE_ROWS, share -> {
                    int[] rows = IntStream.range(
                                    share * SHARE_ROWS, Math.min(queries.count(), (share + 1) * SHARE_ROWS))
                            .toArray();
                    Reasons reasons = Reasons.of(model, shards, queries.select(rows));
                    return IntStream.range(0, rows.length)
                            .mapToObj(row -> ask.apply(reasons, row))
                            .toList();
                });
        return shares.stream().flatMap(List::stream).toList();
    }
}
