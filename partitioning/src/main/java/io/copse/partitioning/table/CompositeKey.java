package io.copse.partitioning.table;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The one series key that a method sees in place of several key columns.
 *
 * @param parts the positions of those columns among the model's features
 * @param feature its name and its levels are {@link KeyText}s
 */
public record CompositeKey(int[] parts, Feature feature) implements Serializable {
    /** Of the features that have the role of a series key. */
    public static CompositeKey of(List<Feature> features, List<String> levels) {
        int[] parts = Feature.withRole(Feature.Role.SERIES, features);
        String name = KeyText.join(
                Arrays.stream(parts).mapToObj(at -> features.get(at).name()).toList());
        return new CompositeKey(parts, new Feature(name, Feature.Type.CATEGORY, Feature.Role.SERIES, levels));
    }

    /** Whether a feature among those that a method sees is a part of their series key. */
    public static boolean isPart(Feature feature, List<Feature> seen) {
        Feature last = seen.get(seen.size() - 1);
        return feature.isCategory()
                && feature.role() == Feature.Role.COVARIATE
                && last.role() == Feature.Role.SERIES
                && KeyText.split(last.name()).contains(feature.name());
    }

    static CompositeKey read(BinaryReader in, List<Feature> features) {
        CompositeKey key = of(features, in.readStrings());
        in.require(
                key.feature.levels().stream()
                        .allMatch(level -> KeyText.split(level).size() == key.parts.length),
                "a series key with other parts than its columns");
        return key;
    }

    void write(BinaryWriter out) {
        out.writeStrings(feature.levels());
    }

    boolean hasPart(int position) {
        return Arrays.binarySearch(parts, position) >= 0;
    }
}
