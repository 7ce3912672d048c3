package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.kernels.tree.TreeFamily;
import io.copse.partitioning.additive.AdditiveMethod;
import io.copse.partitioning.compact.CompactFamily;
import io.copse.partitioning.exactmatern.ExactMaternFamily;
import io.copse.partitioning.forest.ForestMethod;
import io.copse.partitioning.hierarchical.HierarchicalMethod;
import io.copse.partitioning.lattice.LatticeMethod;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.matern.MaternFamily;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.multiscale.MultiscaleMethod;
import io.copse.partitioning.series.KalmanExperts;
import io.copse.partitioning.series.LegExperts;
import io.copse.partitioning.spacetime.SpaceTimeMethod;
import io.copse.partitioning.table.Feature;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The registry: every value of {@code --expert}. No other class knows a family by name. */
public final class Methods {
    public static final String DEFAULT = "auto";

    /** What the default stands for when there is a time column. */
    private static final String FOR_SERIES = "kalman";

    /** What it stands for when there are columns of space as well. */
    private static final String FOR_FIELDS = "spacetime";

    private static final Map<String, Method> BY_NAME = new LinkedHashMap<>();

    static {
        BY_NAME.put(DEFAULT, new LocalExperts(List.of(new MaternFamily(), new TreeFamily())));
        BY_NAME.put("tree", new LocalExperts(List.of(new TreeFamily())));
        BY_NAME.put(FOR_SERIES, new KalmanExperts());
        BY_NAME.put("leg", new LegExperts());
        BY_NAME.put("additive", new AdditiveMethod());
        BY_NAME.put("matern", new LocalExperts(List.of(new MaternFamily())));
        BY_NAME.put("forest", new ForestMethod());
        BY_NAME.put("multiscale", new MultiscaleMethod());
        BY_NAME.put("hierarchical", new HierarchicalMethod());
        BY_NAME.put("compact", new LocalExperts(List.of(new CompactFamily())));
        BY_NAME.put("exact-matern", new LocalExperts(List.of(new ExactMaternFamily())));
        BY_NAME.put(FOR_FIELDS, new SpaceTimeMethod());
        BY_NAME.put("lattice", new LatticeMethod());
    }

    private Methods() {}

    public static List<String> names() {
        return List.copyOf(BY_NAME.keySet());
    }

    /** The method that fits these features when the user names the given one. Saved models hold the result. */
    static String choose(String name, List<Feature> features) {
        boolean hasTime = features.stream().anyMatch(feature -> feature.role() == Feature.Role.TIME);
        boolean hasSpace = features.stream().anyMatch(feature -> feature.role() == Feature.Role.SPACE);
        if (!name.equals(DEFAULT) || !hasTime) {
            return name;
        }
        return hasSpace ? FOR_FIELDS : FOR_SERIES;
    }

    /** Every method that {@link #choose} might return for the name. */
    static List<String> candidates(String name) {
        return name.equals(DEFAULT) ? List.of(name, FOR_SERIES, FOR_FIELDS) : List.of(name);
    }

    public static Method named(String name) {
        Method method = BY_NAME.get(name);
        if (method == null) {
            throw new InvalidInputException("There is no expert '" + name + "'. " + Suggestions.hint(name, names()));
        }
        return method;
    }
}
