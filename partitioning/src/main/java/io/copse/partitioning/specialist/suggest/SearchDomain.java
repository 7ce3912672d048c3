package io.copse.partitioning.specialist.suggest;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.shared.acquisition.SearchAxis;
import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.WholeFeatures;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns the user's limits into an axis for each feature. What they leave open is as in training. */
final class SearchDomain {
    /** How many equal parts a range of cells is cut into for each row wanted. */
    private static final int PARTS_PER_ROW = 2;

    private final Model model;
    private final Coordinates coordinates;
    private final Map<Integer, FeatureLimit> extents = new HashMap<>();
    private final Map<Integer, FeatureLimit> kinds = new HashMap<>();

    SearchDomain(Model model, Coordinates coordinates, List<FeatureLimit> limits) {
        this.model = model;
        this.coordinates = coordinates;
        for (FeatureLimit limit : limits) {
            int index = indexOf(limit.feature());
            if (limit.kind() != FeatureLimit.LimitKind.CHOICES
                    && model.features().get(index).type() != Feature.Type.NUMBER) {
                throw new InvalidInputException(
                        "Feature '" + limit.feature()
                                + "' is not a number, so it has no bounds and is neither whole nor continuous. List its choices instead.");
            }
            if ((limit.values().isEmpty() ? kinds : extents).put(index, limit) != null) {
                throw new InvalidInputException(
                        "Feature '" + limit.feature()
                                + "' is limited twice. Give it either bounds or choices, once, and call it either whole or continuous.");
            }
        }
    }

    List<SearchAxis> axes(Surrogate surrogate, int count) {
        return IntStream.range(0, model.features().size())
                .mapToObj(index -> axis(index, surrogate, count))
                .toList();
    }

    /** Whether all the values that a numeric feature may take are whole. */
    boolean isWhole(int index) {
        FeatureLimit extent = extents.get(index);
        FeatureLimit kind = kinds.get(index);
        if (extent != null && extent.kind() == FeatureLimit.LimitKind.CHOICES) {
            return Arrays.stream(encode(index, extent)).allMatch(WholeFeatures::isWhole);
        }
        return kind != null
                ? kind.kind() == FeatureLimit.LimitKind.WHOLE
                : WholeFeatures.includes(
                        model.reading(), model.features().get(index).name());
    }

    private SearchAxis axis(int index, Surrogate surrogate, int count) {
        Feature feature = model.features().get(index);
        FeatureLimit extent = extents.get(index);
        if (extent != null && extent.kind() == FeatureLimit.LimitKind.CHOICES) {
            return SearchAxis.among(encode(index, extent));
        }
        if (feature.isCategory() && !feature.levels().isEmpty()) {
            return SearchAxis.among(Vectors.of(feature.levels().size(), code -> code));
        }
        if (model.condenser().isText(index)) {
            throw new InvalidInputException(
                    "Feature '" + feature.name()
                            + "' is free text, which cannot be searched. Train the model without it, or name it as categorical.");
        }
        if (feature.type() != Feature.Type.NUMBER) {
            throw new InvalidInputException(
                    feature.isCategory()
                            ? "Feature '" + feature.name() + "' had no values in training. Train the model without it."
                            : "Feature '" + feature.name()
                                    + "' is a time, which is not searched. List its choices (--choices), such as the day of the trial.");
        }
        int place = model.condenser().placeOf(index);
        if (extent == null && place < 0) {
            return SearchAxis.among(new double[] {model.condenser().typicalValue(index)});
        }
        double[] bounds = extent == null ? coordinates.range(place) : encode(index, extent);
        String range = "Feature '" + feature.name() + "' would run from " + feature.text(bounds[0]) + " to "
                + feature.text(bounds[1]);
        if (bounds[0] > bounds[1]) {
            throw new InvalidInputException(range + ". Give the lower bound first.");
        }
        if (isWhole(index)) {
            if (Math.ceil(bounds[0]) > bounds[1]) {
                throw new InvalidInputException(range
                        + ", where there is no whole number. Widen its bounds, or call it continuous (--continuous).");
            }
            return SearchAxis.whole(Math.ceil(bounds[0]) + 0.0, Math.floor(bounds[1]));
        }
        double[] steps = surrogate.steps(index);
        return steps.length == 0
                ? SearchAxis.continuous(bounds[0], bounds[1])
                : SearchAxis.ofCells(bounds[0], bounds[1], steps, PARTS_PER_ROW * count);
    }

    private double[] encode(int index, FeatureLimit limit) {
        Feature feature = model.features().get(index);
        QueryEncoder encoder = new QueryEncoder(model.features());
        return limit.values().stream()
                .mapToDouble(value -> {
                    double code = encoder.encode(
                            index,
                            value instanceof String text && !feature.isCategory()
                                    ? parse(feature, text.strip())
                                    : value);
                    if (feature.isCategory() && code == Feature.UNSEEN) {
                        throw new InvalidInputException("Feature '" + feature.name() + "' had no category '" + value
                                + "' in training, so the model knows nothing of it. "
                                + Suggestions.hint(value.toString(), feature.levels()));
                    }
                    if (!(Math.abs(code) <= Limits.MAGNITUDE)) {
                        throw new InvalidInputException("Feature '" + feature.name() + "' is limited by " + value
                                + ". Give a finite number, of a size up to " + Limits.MAGNITUDE + ".");
                    }
                    return code;
                })
                .toArray();
    }

    private static Object parse(Feature feature, String text) {
        boolean number = feature.type() == Feature.Type.NUMBER;
        try {
            if (number) {
                return new BigDecimal(text);
            }
            return text.contains(":")
                    ? DateTimeFormatter.ISO_DATE_TIME.parseBest(
                            text.replace(' ', 'T'), OffsetDateTime::from, LocalDateTime::from)
                    : LocalDate.parse(text);
        } catch (NumberFormatException | DateTimeParseException unreadable) {
            throw new InvalidInputException("Feature '" + feature.name() + "' has the choice '" + text + "'. Give "
                    + (number ? "a number." : "a time such as 2025-03-01 or 2025-03-01T14:30."));
        }
    }

    private int indexOf(String name) {
        List<String> names = model.features().stream().map(Feature::name).toList();
        int[] alike = IntStream.range(0, names.size())
                .filter(index -> names.contains(name)
                        ? names.get(index).equals(name)
                        : names.get(index).equalsIgnoreCase(name))
                .toArray();
        if (alike.length != 1) {
            throw new InvalidInputException(
                    "The model has no feature '" + name + "'. " + Suggestions.hint(name, names));
        }
        return alike[0];
    }
}
