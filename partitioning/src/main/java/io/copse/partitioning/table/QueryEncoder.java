package io.copse.partitioning.table;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes Java values as a fitted model's features. A category that training spelled in another way, such as 3.0 for 3
 * or TRUE for 1, is matched if only one level can be meant. Safe for use by many threads.
 */
public final class QueryEncoder {
    private final List<Feature> features;
    private final Condenser condenser;
    private final int[] categories;

    /** By feature, built when a value first has no exact match. A form that several levels share has no code. */
    private final Map<Integer, Forms> forms = new ConcurrentHashMap<>();

    private record Forms(boolean truths, Map<String, Double> codes) {}

    /** Of each feature as itself. */
    public QueryEncoder(List<Feature> features) {
        this(features, Condenser.NONE);
    }

    public QueryEncoder(List<Feature> features, Condenser condenser) {
        this.features = features;
        this.condenser = condenser;
        categories = IntStream.range(0, features.size())
                .filter(at -> features.get(at).isCategory() && !condenser.isText(at))
                .filter(at -> condenser.key() == null || !condenser.key().hasPart(at))
                .toArray();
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

    /** A category as training spelled it, or as it is if training did not see it. */
    public String spelled(int index, String level) {
        double code = encode(index, level);
        return code == Feature.UNSEEN ? level : features.get(index).text(code);
    }

    /** The first values are the features. */
    public double[] encode(@Nullable Object[] values) {
        return encodeAll(1, row -> position -> values[position], false).values();
    }

    /** So many rows as a model takes them, each followed by its weight if they are weighted. */
    public Points encodeAll(int count, IntFunction<QueryRow> rows, boolean weighted) {
        int width = condenser.width(features.size());
        int[] kept = condenser.changesNothing() ? Indices.range(width) : condenser.kept();
        Points queries = Points.zeros(count, width + (weighted ? 1 : 0));
        for (int index = 0; index < count; index++) {
            QueryRow row = rows.apply(index);
            int at = index * queries.dimensions();
            for (int feature : kept) {
                queries.values()[at++] = encode(feature, row.get(feature));
            }
            for (Digest digest : condenser.digests()) {
                digest.encode(row, features, queries.values(), at);
                at += digest.width();
            }
            CompositeKey key = condenser.key();
            if (key != null) {
                queries.values()[at++] = encode(key, row);
            }
            if (weighted) {
                queries.values()[at] = RawValues.numberOrNaN(row.get(features.size()));
            }
        }
        return queries;
    }

    /** The categories among some rows that training did not see. A new text is no surprise. */
    public UnseenCategories unseenAmong(int count, IntFunction<QueryRow> rows) {
        UnseenCategories unseen = new UnseenCategories();
        CompositeKey key = condenser.key();
        for (int row = 0; key != null && row < count; row++) {
            if (encode(key, rows.apply(row)) == Feature.UNSEEN) {
                unseen.add(key.feature().name(), 1, KeyText.join(partsOf(key, rows.apply(row))));
            }
        }
        for (int feature : categories) {
            for (int row = 0; row < count; row++) {
                Object value = rows.apply(row).get(feature);
                if (encode(feature, value) == Feature.UNSEEN) {
                    unseen.add(features.get(feature).name(), 1, String.valueOf(value));
                }
            }
        }
        return unseen;
    }

    private double encode(CompositeKey key, QueryRow row) {
        List<String> values = partsOf(key, row);
        if (values.size() < key.parts().length) {
            return Double.NaN;
        }
        double code = key.feature().codeOf(KeyText.join(values));
        return code != Feature.UNSEEN
                ? code
                : key.feature()
                        .codeOf(KeyText.join(IntStream.range(0, values.size())
                                .mapToObj(part -> spelled(key.parts()[part], values.get(part)))
                                .toList()));
    }

    /** Those that are not missing. */
    private static List<String> partsOf(CompositeKey key, QueryRow row) {
        return Arrays.stream(key.parts())
                .boxed()
                .flatMap(part -> Stream.ofNullable(RawValues.level(row.get(part))))
                .toList();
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
