package io.copse.partitioning.table;

import io.copse.kernels.data.Points;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Which numeric features held only whole numbers in training. It is kept among {@link Columns#reading}, and unknown in a model of release 0.1.0. */
public final class WholeFeatures {
    private static final String KEY = "whole:";

    private WholeFeatures() {}

    /** The reading with a note for each such feature, as far as the table's sample and its extremes show. */
    public static Map<String, String> noted(Map<String, String> reading, TrainingTable table) {
        Map<String, String> noted = new TreeMap<>(reading);
        Points sample = table.sample().rows().points();
        for (int index = 0; index < table.features().size(); index++) {
            Feature feature = table.features().get(index);
            int column = index;
            if (feature.type() == Feature.Type.NUMBER
                    && isWhole(table.least()[index])
                    && isWhole(table.greatest()[index])
                    && IntStream.range(0, sample.count())
                            .mapToDouble(row -> sample.get(row, column))
                            .allMatch(value -> Double.isNaN(value) || isWhole(value))) {
                noted.put(KEY + feature.name(), "true");
            }
        }
        return noted;
    }

    public static boolean includes(Map<String, String> reading, String column) {
        return reading.containsKey(KEY + column);
    }

    public static boolean isWhole(double value) {
        return value == Math.rint(value);
    }
}
