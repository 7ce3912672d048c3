package io.copse.partitioning.specialist.suggest;

import io.copse.InvalidInputException;
import io.copse.partitioning.table.RawValues;
import java.util.List;

/**
 * One thing that the user said about the values of a feature.
 *
 * @param values the two bounds, the choices, or none
 */
public record FeatureLimit(String feature, LimitKind kind, List<Object> values) {
    /** A feature takes at most one of the first two kinds, and one of the last two. */
    public enum LimitKind {
        BOUNDS,
        CHOICES,
        WHOLE,
        CONTINUOUS
    }

    public static FeatureLimit bounds(String feature, double least, double greatest) {
        return new FeatureLimit(feature, LimitKind.BOUNDS, List.of(least, greatest));
    }

    public static FeatureLimit choices(String feature, List<?> choices) {
        if (choices.isEmpty() || choices.stream().anyMatch(choice -> RawValues.level(choice) == null)) {
            throw new InvalidInputException("The choices of '" + feature + "' are " + choices
                    + ". Give at least one, and none that is missing.");
        }
        return new FeatureLimit(feature, LimitKind.CHOICES, List.copyOf(choices));
    }

    public static FeatureLimit whole(String feature, boolean whole) {
        return new FeatureLimit(feature, whole ? LimitKind.WHOLE : LimitKind.CONTINUOUS, List.of());
    }
}
