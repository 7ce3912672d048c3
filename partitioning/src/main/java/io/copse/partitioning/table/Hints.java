package io.copse.partitioning.table;

import java.io.Serializable;
import java.util.List;

/**
 * What the user said about some features, by their names, and demands of the model.
 *
 * @param order the number or time by which new rows will come later; empty to look for a time
 * @param text those that are read for their words, whatever they look like
 * @param categories those that are not
 */
public record Hints(String order, List<String> text, List<String> categories, Constraints constraints, Surface surface)
        implements Serializable {
    public static final Hints NONE = new Hints("", List.of(), List.of());

    public Hints(String order, List<String> text, List<String> categories) {
        this(order, text, categories, Constraints.NONE);
    }

    public Hints(String order, List<String> text, List<String> categories, Constraints constraints) {
        this(order, text, categories, constraints, Surface.NONE);
    }

    public Hints with(Constraints value) {
        return new Hints(order, text, categories, value, surface);
    }

    public Hints on(Surface value) {
        return new Hints(order, text, categories, constraints, value);
    }
}
