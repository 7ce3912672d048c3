package io.copse.cli.input;

import io.copse.partitioning.table.Feature;
import java.io.Serializable;

/**
 * A column of the input, to be read as a feature: its values become a {@code Double}, a {@code String} or an {@code
 * Instant} by the feature's type, or null where they are missing. A label or a weight is a feature of numbers.
 */
public record Field(int column, Feature feature) implements Serializable {
    /** For a feature that the input need not have. All its values are missing. */
    public static Field absent(Feature feature) {
        return new Field(-1, feature);
    }

    public boolean isPresent() {
        return column >= 0;
    }

    public String name() {
        return feature.name();
    }
}
