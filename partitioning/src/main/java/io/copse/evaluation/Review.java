package io.copse.evaluation;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All that an evaluation finds: the scores of numbers or of classes, those of each segment, and the drift of the features. */
public final class Review implements Scorecard<Review> {
    private static final long serialVersionUID = 1L;

    /** Rows that one thread scores at a time. */
    private static final int SHARE_ROWS = 8192;

    private final Scorecard<?> scores;
    private final Request request;
    private final Segments segments;
    private final Drift drift;

    /**
     * What is asked for. An empty name is no column.
     *
     * @param level the probability of the intervals whose coverage is counted
     * @param thresholds by which classes are chosen; none for the likeliest
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Request(double level, double[] thresholds, String weight, String by) implements Serializable {}

    private Review(Scorecard<?> scores, Request request, Drift drift) {
        this.drift = drift;
        this.scores = scores;
        this.request = request;
        segments = new Segments(request.by, request.level, request.thresholds);
    }

    public static Blank<Review> blankFor(Model model, IntFunction<Shard> shards, Request request) {
        List<String> classes = model.classes();
        int width = model.width();
        Blank<? extends Scorecard<?>> scores = classes.isEmpty()
                ? Evaluation.blankFor(model, shards, request.level)
                : (Blank<ClassEvaluation>) () -> new ClassEvaluation(classes, width, request.thresholds);
        List<Feature> features = model.encodedFeatures();
        Map<String, String> reading = model.reading();
        return () -> new Review(scores.get(), request, new Drift(features, reading));
    }

    /**
     * Scores rows on this JVM's threads.
     *
     * @param rows each as {@link Observer#observe} takes it, with the weight that sets its noise after the features
     */
    public static Review of(
            Model model, IntFunction<Shard> shards, Request request, int count, IntFunction<@Nullable Object[]> rows) {
        Observer observer = new Observer(model, request);
        QueryEncoder encoder = model.encoder();
        int threads = Runtime.getRuntime().availableProcessors();
        int share = model.head().readsEarlierQueries() ? Math.max(1, count) : SHARE_ROWS;
        Blank<Review> blank = blankFor(model, shards, request);
        Review review = Parallel.map(threads, (count + share - 1) / share, part -> {
                    List<@Nullable Object[]> own = IntStream.range(part * share, Math.min(count, (part + 1) * share))
                            .mapToObj(rows)
                            .toList();
                    PredictiveDistribution predicted = model.answer(
                                    encoder.encodeAll(
                                            own.size(),
                                            row -> at -> own.get(row)[at],
                                            model.weights().areUsed()),
                                    shards,
                                    false)
                            .total();
                    Review scored = blank.get();
                    IntStream.range(0, own.size())
                            .forEach(row -> scored.add(observer.observe(own.get(row), predicted.select(row))));
                    return scored;
                })
                .stream()
                .reduce(blank.get(), Review::merge);
        if (review.rows() == 0) {
            throw new InvalidInputException(
                    "No row has a weight above 0 and a label that the model knows, so there is nothing to score.");
        }
        return review;
    }

    @Override
    public Review add(Observation row) {
        if (row.weight() == 0) {
            return this;
        }
        scores.add(row);
        drift.add(row.features(), row.weight());
        if (!request.by.isEmpty() && Double.isFinite(row.label())) {
            segments.add(row);
        }
        return this;
    }

    @Override
    public Review merge(Review other) {
        if (scores instanceof ClassEvaluation classes) {
            classes.merge((ClassEvaluation) other.scores);
        } else {
            ((Evaluation) scores).merge((Evaluation) other.scores);
        }
        segments.merge(other.segments);
        drift.merge(other.drift);
        return this;
    }

    @Override
    public long rows() {
        return scores.rows();
    }

    @Override
    public long unlabelled() {
        return scores.unlabelled();
    }

    @Override
    public Map<String, Object> figures() {
        Map<String, Object> figures = new LinkedHashMap<>(scores.figures());
        if (!request.weight.isEmpty()) {
            figures.put("weightedBy", request.weight);
        }
        if (!request.by.isEmpty()) {
            figures.put("by", request.by);
            figures.put("segments", segments.figures(followed()));
        }
        if (!drift.isEmpty()) {
            drift.figures().forEach(figures::putIfAbsent);
        }
        return figures;
    }

    @Override
    public Map<String, Object> reportData(String label, String input, Model model, IntFunction<Shard> shards) {
        Map<String, Object> data = new LinkedHashMap<>(scores.reportData(label, input, model, shards));
        data.put("figures", figures());
        return data;
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(System.lineSeparator()).add(scores.toString());
        if (!request.weight.isEmpty()) {
            text.add("").add("Rows count by their '" + request.weight + "'.");
        }
        if (!request.by.isEmpty()) {
            text.add("").add(segments.text(followed()));
        }
        if (!drift.isEmpty()) {
            text.add("").add(drift.toString());
        }
        return text.toString();
    }

    private int followed() {
        return scores instanceof ClassEvaluation classes ? classes.positive() : -1;
    }
}
