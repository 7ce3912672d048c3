package io.copse.python;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.evaluation.Drift;
import io.copse.evaluation.Review;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.format.Json;
import io.copse.partitioning.model.JointSamples;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RegionAverages;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.Statistic;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.settings.Decision;
import io.copse.partitioning.table.ClassValues;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.TimeZones;
import io.copse.partitioning.table.UnseenCategories;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Answers what Python asks of a fitted model, alike in a Spark session and without one. */
public record Questions(Model model, IntFunction<Shard> shards) {
    /** Rows that one thread scores at a time. */
    private static final int SHARE_ROWS = 8192;

    public String answer(String question) {
        return Json.toText(answer(Wire.parse(question)));
    }

    Map<String, Object> answer(JsonNode question) {
        SentRows sent = SentRows.of(question);
        return switch (question.path("ask").asText()) {
            case "describe" -> describe();
            case "predict" ->
                predict(sent, statistics(question), question.path("everyLabel").asBoolean());
            case "drift" ->
                Map.of("figures", Drift.of(model, sent.count(), sent::get).figures());
            case "average" ->
                Map.of(
                        "regions",
                        RegionAverages.of(
                                model,
                                shards,
                                sent.count(),
                                sent::get,
                                question.path("by").asText(),
                                question.path("weight").asText(),
                                question.path("level").asDouble()));
            case "evaluate" -> evaluate(sent, question);
            case "thresholds" -> Map.of("thresholds", decisionIn(question).thresholds(model.classes()));
            case "explain" -> ExplainQuestion.answer(model, shards, question, sent);
            case "suggest" ->
                SuggestQuestion.answer(
                        model,
                        shards,
                        question,
                        new QueryEncoder(model.features()).encodeAll(sent.count(), sent::get, false));

            case "sample" ->
                Map.of(
                        Wire.VALUES,
                        Wire.encode(Arrays.stream(JointSamples.draw(
                                        model,
                                        model.encoder().encodeAll(sent.count(), sent::get, false),
                                        shards,
                                        question.path("draws").asInt(),
                                        question.path("seed").asLong()))
                                .flatMapToDouble(Arrays::stream)
                                .toArray()));
            default ->
                throw new InvalidInputException(
                        "The Python package and the jar are of different releases. Give Spark the file at copse_spark.jar_path().");
        };
    }

    static Decision decisionIn(JsonNode question) {
        Map<String, Double> costs = new HashMap<>();
        question.path("costs")
                .forEach(pair -> costs.put(pair.path(0).asText(), pair.path(1).asDouble()));
        return question.has("costs")
                ? Decision.costing(costs)
                : question.has("threshold")
                        ? Decision.above(
                                question.path("positive").asText(),
                                question.path("threshold").asDouble())
                        : Decision.NONE;
    }

    /** The last three columns are the weight, the segment and the label. */
    private Map<String, Object> evaluate(SentRows sent, JsonNode question) {
        Review.Request request = new Review.Request(
                question.path("level").asDouble(),
                Wire.as(double[].class, question.path("thresholds")),
                question.path("weight").asText(),
                question.path("by").asText());
        // The weight follows the features, and so sets the noise too.
        Review review = Review.of(
                model,
                shards,
                request,
                sent.count(),
                row -> IntStream.range(0, sent.width())
                        .mapToObj(sent.get(row)::get)
                        .toArray());
        return Map.of("figures", review.figures());
    }

    private Map<String, Object> describe() {
        TrainingSummary summary = model.summary();
        Map<String, Object> found = new LinkedHashMap<>();
        found.put("expert", summary.expert());
        found.put("rows", summary.rows());
        found.put("cells", summary.cells());
        found.put("largestCell", summary.largestCell());
        found.put("text", summary.toString());
        found.put("leaveOneOutRmse", summary.leaveOneOutRmse());
        found.put("leaveOneOutNll", summary.leaveOneOutNll());
        found.put("leaveOneOutCoverage", summary.leaveOneOutCoverage());
        found.put("leaveOneOutAccuracy", summary.leaveOneOutAccuracy());
        found.put("laterRmse", summary.laterRmse());
        found.put("laterNll", summary.laterNll());
        found.put("laterAccuracy", summary.laterAccuracy());
        found.put("choices", summary.choices());
        found.put("warnings", summary.warnings());
        found.put("classes", summary.classes());
        return Map.of(
                "summary",
                found,
                "features",
                model.features().stream()
                        .map(feature -> Map.of(
                                "name",
                                feature.name(),
                                "type",
                                feature.type().name(),
                                "zoned",
                                TimeZones.heldInstants(model.reading(), feature.name())))
                        .toList(),
                "attributes",
                Horizon.attributesOf(model),
                "importances",
                model.importances(),
                "classes",
                ClassValues.of(model.classes(), model.reading()),
                "labels",
                model.labels(),
                "components",
                model.head().componentNames(),
                "weight",
                model.weights().areUsed() ? model.weights().column() : "",
                "mostJointRows",
                model.head().mostJointRows());
    }

    /** For classes, their probabilities, the uncertainty, and the one that the thresholds choose. Otherwise the moments, and then what was asked for. */
    private List<Statistic> statistics(JsonNode question) {
        double[] thresholds =
                question.has("thresholds") ? Wire.as(double[].class, question.path("thresholds")) : new double[0];
        if (!model.classes().isEmpty()) {
            return Stream.concat(
                            IntStream.range(0, model.classes().size()).mapToObj(Statistic::probability),
                            Stream.of(
                                    Statistic.UNCERTAINTY,
                                    Statistic.chosenClass(ClassDistribution.requireThresholds(
                                            thresholds, model.classes().size()))))
                    .toList();
        }
        List<Statistic> statistics =
                new ArrayList<>(List.of(Statistic.MEAN, Statistic.VARIANCE, Statistic.LATENT_VARIANCE));
        question.path("quantiles").forEach(probability -> statistics.add(Statistic.quantile(probability.asDouble())));
        Arrays.stream(thresholds).mapToObj(Statistic::exceedance).forEach(statistics::add);
        return statistics;
    }

    private Map<String, Object> predict(SentRows sent, List<Statistic> statistics, boolean everyLabel) {
        int rows = sent.count();
        QueryEncoder encoder = model.encoder();
        int width = statistics.size();
        int threads = Runtime.getRuntime().availableProcessors();
        // A row of thousands of labels is work enough for a thread.
        int shareRows = model.head().readsEarlierQueries()
                ? Math.max(1, rows)
                : everyLabel ? Math.max(1, Math.min(SHARE_ROWS, (rows + threads - 1) / threads)) : SHARE_ROWS;
        UnseenCategories unseen = new UnseenCategories();
        List<double[]> shares = Parallel.map(threads, (rows + shareRows - 1) / shareRows, share -> {
            int count = Math.min(shareRows, rows - share * shareRows);
            IntFunction<QueryRow> own = row -> sent.get(share * shareRows + row);
            // A column after the features is the weight.
            Points queries = encoder.encodeAll(
                    count, own, sent.width() > model.features().size());
            unseen.merge(encoder.unseenAmong(count, own));
            Model.Answers answers =
                    everyLabel ? model.answerEveryLabel(queries, shards, false) : model.answer(queries, shards, false);
            return Vectors.of(
                    answers.total().count() * width,
                    at -> statistics.get(at % width).of(answers, at / width));
        });
        return Map.of(
                Wire.VALUES,
                Wire.encode(shares.stream().flatMapToDouble(Arrays::stream).toArray()),
                "warnings",
                Stream.concat(
                                unseen.warnings().stream(),
                                sent.names().isEmpty() ? shiftedTimes(sent.columns()) : Stream.empty())
                        .toList());
    }

    private Stream<String> shiftedTimes(List<SentColumn> columns) {
        return IntStream.range(0, model.features().size())
                .boxed()
                .flatMap(at -> columns
                        .get(at)
                        .zoned()
                        .flatMap(zoned -> TimeZones.mismatch(
                                model.reading(), model.features().get(at), zoned))
                        .stream());
    }
}
