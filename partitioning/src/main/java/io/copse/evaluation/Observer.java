package io.copse.evaluation;

import io.copse.InvalidInputException;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawValues;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes observations of the rows that a model answered. Safe for use by many threads. */
public final class Observer implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Keeps a rate finite. */
    private static final double LEAST_EXPOSURE = 1e-12;

    private static final String MISSING = "(missing)";

    private final List<Feature> features;
    private final Condenser condenser;
    private final List<String> classes;
    private final Feature label;
    private final Review.Request request;
    private final RowWeights weights;
    private final int exposure;
    private transient @Nullable Encoders encoders;

    private record Encoders(QueryEncoder features, QueryEncoder label) {}

    public Observer(Model model, Review.Request request) {
        this.request = request;
        weights = model.weights();
        exposure = Arrays.stream(Feature.withRole(Feature.Role.EXPOSURE, model.encodedFeatures()))
                .findFirst()
                .orElse(-1);
        features = model.features();
        condenser = model.condenser();
        classes = model.classes();
        label = new Feature(
                "",
                Feature.Type.CATEGORY,
                Feature.Role.COVARIATE,
                classes.stream().sorted().toList());
    }

    /** The first values are the model's features. The last three are the row's weight, its segment and its label. */
    public Observation observe(@Nullable Object[] values, PredictiveDistribution predicted) {
        double[] encoded = encoders().features.encode(values);
        int last = values.length - 1;
        return new Observation(
                encoded,
                label(values[last]),
                predicted,
                weight(values[last - 2]),
                exposure < 0 || !Double.isFinite(encoded[exposure]) ? 1 : Math.max(LEAST_EXPOSURE, encoded[exposure]),
                segment(values[last - 1]));
    }

    private double weight(@Nullable Object value) {
        double weight = request.weight().isEmpty() ? 1 : RawValues.numberOrNaN(value);
        if (weight >= 0 && Double.isFinite(weight)) {
            return weight;
        }
        // As when the model predicts.
        if (request.weight().equalsIgnoreCase(weights.column())) {
            return weights.mean();
        }
        throw new InvalidInputException(
                "Column '" + request.weight() + "' holds " + (value == null ? "a missing value" : value)
                        + " in place of a weight. Give each row a finite number that is not negative.");
    }

    private Serializable segment(@Nullable Object value) {
        if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue()) ? (Serializable) number.doubleValue() : MISSING;
        }
        if (value instanceof Temporal || value instanceof Date) {
            double seconds =
                    RawValues.number(Feature.of(request.by(), Feature.Type.TIMESTAMP, Feature.Role.COVARIATE), value);
            return LocalDate.ofInstant(Instant.ofEpochSecond((long) Math.floor(seconds)), ZoneOffset.UTC);
        }
        return Objects.requireNonNullElse(RawValues.level(value), MISSING);
    }

    private Encoders encoders() {
        Encoders own = encoders;
        if (own == null) {
            own = new Encoders(new QueryEncoder(features, condenser), new QueryEncoder(List.of(label)));
            encoders = own;
        }
        return own;
    }

    /** A class is its place among the model's. NaN if the label is missing, or a class that the model lacks. */
    public double label(@Nullable Object value) {
        if (classes.isEmpty()) {
            return RawValues.numberOrNaN(value);
        }
        double level = encoders().label.encode(0, value);
        return level >= 0 ? classes.indexOf(label.text(level)) : Double.NaN;
    }
}
