package io.copse.partitioning.model;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.Feature;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Why the queries of a batch got their answers. Nothing is worked out until it is asked for. For one thread. */
public final class Reasons {
    /** In place of a class's number: the second of two, and of more the likeliest. */
    public static final int USUAL_CLASS = -1;

    /** How many similar rows a column of text holds. */
    private static final int WORDED_ROWS = 3;

    private final Model model;
    private final IntFunction<Shard> shards;
    private final Points queries;
    private final PredictiveDistribution predicted;
    private final Players players;
    private @Nullable Contributions contributions;
    private @Nullable Familiarity familiarity;

    /** Each column of a row asks in turn. */
    private int lastRow = -1;

    private double[][] last = {};

    /** Refuses a model that cannot be explained. */
    public Reasons(Model model, IntFunction<Shard> shards, Points queries, PredictiveDistribution predicted) {
        this.model = model;
        this.shards = shards;
        this.queries = queries.columns(Indices.range(model.width()));
        this.predicted = predicted;
        players = Players.of(model);
    }

    public static Reasons of(Model model, IntFunction<Shard> shards, Points queries) {
        return new Reasons(
                model, shards, queries, model.answer(queries, shards, false).total());
    }

    /** The number of a class, or {@link #USUAL_CLASS} for the empty name. */
    public static int classNamed(String name, Model model) {
        if (!name.isEmpty() && !model.classes().contains(name)) {
            throw new InvalidInputException(
                    model.classes().isEmpty()
                            ? "The model predicts numbers, so it has no class '" + name
                                    + "' to explain. Leave the class out."
                            : "The model has no class '" + name + "'. " + Suggestions.hint(name, model.classes()));
        }
        return name.isEmpty() ? USUAL_CLASS : model.classes().indexOf(name);
    }

    /** For the label or for each class: the value of each of the {@link Players}, and then the baseline. */
    public double[][] contributions(int row) {
        if (contributions == null) {
            contributions = new Contributions(model, shards, players);
        }
        if (row != lastRow) {
            last = contributions.of(query(row), predicted.select(row));
            lastRow = row;
        }
        return last;
    }

    /** Which of a row's {@link #contributions} a class's number or {@link #USUAL_CLASS} stands for. */
    public int output(int row, int wanted) {
        if (wanted != USUAL_CLASS) {
            return wanted;
        }
        return predicted instanceof ClassDistribution classes
                ? (model.classes().size() == 2 ? 1 : classes.choose(row, new double[0]))
                : 0;
    }

    public double noiseShare(int row) {
        return Familiarity.noiseShare(predicted, row);
    }

    public Optional<String> unfamiliarFeature(int row) {
        if (familiarity == null) {
            familiarity = new Familiarity(model, shards, players);
        }
        return familiarity.culprit(query(row));
    }

    /**
     * A training row as people write it.
     *
     * @param values numbers, and the texts of categories and times. Those that are missing or not kept are left out.
     * @param label a number, or the name of a class
     */
    public record Similar(Map<String, Object> values, Object label, double distance) {}

    /** The most similar first; none unless the model has local experts. */
    public List<Similar> similarRows(int row, int count) {
        if (count < 1) {
            throw new InvalidInputException("The number of similar rows is " + count + "; ask for at least 1.");
        }
        Points query = query(row);
        return shards.apply(model.head().route(query)[0]).neighbours(query, count).stream()
                .map(this::decoded)
                .toList();
    }

    /** Each row's values, and its label after an arrow. */
    String similarRowsInWords(int row) {
        return similarRows(row, WORDED_ROWS).stream()
                .map(similar -> similar.values.entrySet().stream()
                        .map(value -> value.getKey() + "=" + worded(value.getValue()))
                        .collect(Collectors.joining(", ", "", " -> " + worded(similar.label))))
                .collect(Collectors.joining("; "));
    }

    private static String worded(Object value) {
        return value instanceof Double number
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : value.toString();
    }

    private Similar decoded(Neighbour neighbour) {
        Map<String, Object> values = new LinkedHashMap<>();
        List<Feature> features = model.encodedFeatures();
        for (int at = 0; at < features.size(); at++) {
            Feature feature = features.get(at);
            double value = neighbour.encoded()[at];
            if (!Double.isNaN(value)) {
                values.put(
                        feature.name(), feature.type() == Feature.Type.NUMBER ? (Object) value : feature.text(value));
            }
        }
        return new Similar(
                Collections.unmodifiableMap(values),
                model.classes().isEmpty()
                        ? (Object) model.labelScale().asWritten(neighbour.label())
                        : model.classes().get((int) neighbour.label()),
                neighbour.distance());
    }

    private Points query(int row) {
        return queries.select(new int[] {row});
    }
}
