package io.copse.partitioning.series;

import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.CompositeKey;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.KeyText;
import io.copse.partitioning.table.RawBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Joins several key columns into the one that a method of series needs, and parts them again in the fitted model. */
public final class KeyJoining implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Columns given;
    private final int[] parts;
    private final int[] kept;

    /** @param showsParts whether the method also sees each key column, as a covariate */
    public KeyJoining(Columns given, boolean showsParts) {
        this.given = given;
        parts = Feature.withRole(Feature.Role.SERIES, given.features());
        kept = IntStream.range(0, given.features().size())
                .filter(at -> showsParts || Arrays.binarySearch(parts, at) < 0)
                .toArray();
    }

    /** As the method sees them: the joined key comes last. */
    public Columns columns() {
        return given.withFeatures(condenser(List.of()).keptAmong(given.features()));
    }

    /** The block must hold all features in full. */
    public RawBlock join(RawBlock block) {
        Points points = block.rows().points();
        Points joined = Points.zeros(points.count(), kept.length + 1);
        Map<List<String>, Integer> codes = new LinkedHashMap<>();
        for (int row = 0; row < points.count(); row++) {
            for (int place = 0; place < kept.length; place++) {
                joined.set(row, place, points.get(row, kept[place]));
            }
            List<String> values = new ArrayList<>(parts.length);
            for (int part : parts) {
                values.add(block.levels().get(part).get((int) points.get(row, part)));
            }
            joined.set(row, kept.length, codes.computeIfAbsent(values, added -> codes.size()));
        }
        List<List<String>> levels = new ArrayList<>();
        Arrays.stream(kept).mapToObj(block.levels()::get).forEach(levels::add);
        levels.add(codes.keySet().stream().map(KeyText::join).toList());
        return block.withFeatures(joined, levels);
    }

    /** The model that was fitted to {@link #columns}, as one of the user's own. The key's importance is shared among its parts. */
    public Model restore(Model model) {
        List<Feature> features = new ArrayList<>(given.features());
        double[] importances = new double[features.size()];
        for (int place = 0; place < kept.length; place++) {
            features.set(kept[place], model.features().get(place));
            importances[kept[place]] = model.importances()[place];
        }
        List<String> keys = model.features().get(kept.length).levels();
        List<List<String>> values = keys.stream().map(KeyText::split).toList();
        IntStream.range(0, parts.length).forEach(part -> {
            List<String> levels = values.stream()
                    .map(key -> key.get(part))
                    .distinct()
                    .sorted()
                    .toList();
            String name = features.get(parts[part]).name();
            features.set(parts[part], new Feature(name, Feature.Type.CATEGORY, Feature.Role.SERIES, levels));
            importances[parts[part]] += model.importances()[kept.length] / parts.length;
        });
        return model.ofInputs(List.copyOf(features), importances, condenser(keys));
    }

    private Condenser condenser(List<String> keys) {
        return new Condenser(kept, List.of(), CompositeKey.of(given.features(), keys));
    }
}
