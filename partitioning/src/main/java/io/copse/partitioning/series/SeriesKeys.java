package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.CompositeKey;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.KeyText;
import io.copse.partitioning.table.QueryEncoder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The key columns of a model of series, and what they hold for each code of the one key that its head knows. */
public final class SeriesKeys implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Model model;
    private final int[] positions;

    /** The texts of the keys, by their codes. */
    private final List<String> levels;

    /**
     * A model with further keys. Its head is still the old one, for {@link PlanningHead#updated} to replace.
     *
     * @param newCodes ascending: the code that each old key now has
     */
    public record Extended(Model model, int[] newCodes) {}

    private SeriesKeys(Model model) {
        this.model = model;
        positions = Feature.withRole(Feature.Role.SERIES, model.features());
        List<Feature> encoded = model.encodedFeatures();
        levels = positions.length == 0
                ? List.of("")
                : encoded.get(Feature.withRole(Feature.Role.SERIES, encoded)[0]).levels();
    }

    public static SeriesKeys of(Model model) {
        return new SeriesKeys(model);
    }

    /** None, one or several. */
    public List<String> columns() {
        return Arrays.stream(positions)
                .mapToObj(at -> model.features().get(at).name())
                .toList();
    }

    /** The codes run from 0 to one less. A model without a key has one series. */
    public int count() {
        return levels.size();
    }

    /** A text for each of the {@link #columns}. */
    public List<String> valuesOf(int key) {
        return positions.length == 0
                ? List.of()
                : positions.length == 1 ? List.of(levels.get(key)) : KeyText.split(levels.get(key));
    }

    /**
     * Adds those of the keys that the model lacks. Only the key's own codes change: where several columns make it, a new value of
     * one of them remains a category that training did not see.
     *
     * @param keys each with a text for every one of the {@link #columns}, as {@code RawValues.level} gives it
     */
    public Extended with(Collection<List<String>> keys) {
        if (positions.length == 0) {
            return new Extended(model, new int[1]);
        }
        QueryEncoder encoder = model.encoder();
        TreeSet<String> all = new TreeSet<>(levels);
        for (List<String> key : keys) {
            if (Collections.binarySearch(levels, KeyText.join(key)) < 0) {
                all.add(KeyText.join(IntStream.range(0, positions.length)
                        .mapToObj(part -> encoder.spelled(positions[part], key.get(part)))
                        .toList()));
            }
        }
        if (all.size() > Limits.SERIES) {
            throw new InvalidInputException("With the new rows there would be " + all.size()
                    + " series, and the limit is " + Limits.SERIES + ". Train a model for each part of them.");
        }
        List<String> extended = List.copyOf(all);
        return new Extended(
                withLevels(extended),
                levels.stream()
                        .mapToInt(level -> Collections.binarySearch(extended, level))
                        .toArray());
    }

    private Model withLevels(List<String> extended) {
        List<Feature> features = new ArrayList<>(model.features());
        CompositeKey key = CompositeKey.of(features, extended);
        Condenser condenser = model.condenser();
        if (positions.length == 1) {
            features.set(positions[0], key.feature());
        } else {
            condenser = new Condenser(condenser.kept(), condenser.digests(), key);
        }
        return model.ofInputs(List.copyOf(features), model.importances(), condenser);
    }
}
