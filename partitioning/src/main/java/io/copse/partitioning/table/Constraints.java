package io.copse.partitioning.table;

import java.io.Serializable;
import java.util.List;

/**
 * What the user demands of a model, whatever the rows say.
 *
 * @param increasing the features whose rise never lowers a prediction
 * @param decreasing those whose rise never raises one
 * @param saveRows whether the model may hold training rows
 */
public record Constraints(List<String> increasing, List<String> decreasing, boolean saveRows) implements Serializable {
    public static final Constraints NONE = new Constraints(List.of(), List.of(), true);

    public boolean isEmpty() {
        return saveRows && !isMonotone();
    }

    public boolean isMonotone() {
        return !increasing.isEmpty() || !decreasing.isEmpty();
    }

    /** 1 if it is increasing, -1 if it is decreasing, and otherwise 0. */
    public int directionOf(Feature feature) {
        return increasing.contains(feature.name()) ? 1 : decreasing.contains(feature.name()) ? -1 : 0;
    }

    public Constraints withoutDirections() {
        return new Constraints(List.of(), List.of(), saveRows);
    }
}
