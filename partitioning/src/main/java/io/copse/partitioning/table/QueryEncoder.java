package io.copse.partitioning.table;

import io.copse.kernels.data.Vectors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Encodes Java values as a fitted model's features. A category that training spelled in another way, such as 3.0 for 3
 * or TRUE for 1, is matched if only one level can be meant. Safe for use by many threads.
 */
public final class QueryEncoder {
    private final List<Feature> features;

    /** By feature, built when a value first has no exact match. A form that several levels share has no code. */
    private final Map<Integer, Forms> forms = new ConcurrentHashMap<>();

    private record Forms(boolean truths, Map<String, Double> codes) {}

    public QueryEncoder(List<Feature> features) {
        this.features = features;
    }

    public List<Feature> features() {
        return features;
    }

    public double encode(int index, @Nullable Object value) {
        Feature feature = features.get(index);
        if (!feature.isCategory()) {
            return RawValues.number(feature, value);
        }
        String level = RawValues.level(value);
        double code = feature.codeOf(level);
        if (level == null || code != Feature.UNSEEN) {
            return code;
        }
        Forms known = forms.computeIfAbsent(index, absent -> formsOf(feature));
        List<Double> meant = LevelSpelling.plainForms(level, known.truths).stream()
                .filter(known.codes::containsKey)
                .map(known.codes::get)
                .distinct()
                .toList();
        return meant.size() == 1 ? meant.get(0) : Feature.UNSEEN;
    }

    /** The first values are the features. */
    public double[] encode(@Nullable Object[] values) {
        return Vectors.of(features.size(), index -> encode(index, values[index]));
    }

    private static Forms formsOf(Feature feature) {
        boolean truths = LevelSpelling.areTruths(feature.levels());
        Map<String, Double> codes = new HashMap<>();
        for (int code = 0; code < feature.levels().size(); code++) {
            for (String form : LevelSpelling.plainForms(feature.levels().get(code), truths)) {
                codes.merge(form, (double) code, (first, second) -> Feature.UNSEEN);
            }
        }
        return new Forms(truths, codes);
    }
}
