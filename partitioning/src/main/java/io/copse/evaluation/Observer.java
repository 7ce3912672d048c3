package io.copse.evaluation;

import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawValues;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes observations of the rows that a model answered. Safe for use by many threads. */
public final class Observer implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<Feature> features;
    private final Condenser condenser;
    private final List<String> classes;
    private final Feature label;
    private transient @Nullable Encoders encoders;

    private record Encoders(QueryEncoder features, QueryEncoder label) {}

    public Observer(Model model) {
        features = model.features();
        condenser = model.condenser();
        classes = model.classes();
        label = new Feature(
                "",
                Feature.Type.CATEGORY,
                Feature.Role.COVARIATE,
                classes.stream().sorted().toList());
    }

    /** The first values are the model's features, and the last is the label. */
    public Observation observe(@Nullable Object[] values, PredictiveDistribution predicted) {
        return new Observation(encoders().features.encode(values), label(values[values.length - 1]), predicted);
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
