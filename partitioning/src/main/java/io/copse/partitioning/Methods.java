package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.kernels.tree.TreeFamily;
import io.copse.partitioning.additive.AdditiveMethod;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.matern.MaternFamily;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.series.KalmanExperts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The registry: every value of {@code --expert}. No other class knows a family by name. */
public final class Methods {
    public static final String DEFAULT = "auto";

    private static final Map<String, Method> BY_NAME = new LinkedHashMap<>();

    static {
        BY_NAME.put(DEFAULT, new LocalExperts(List.of(new MaternFamily(), new TreeFamily())));
        BY_NAME.put("tree", new LocalExperts(List.of(new TreeFamily())));
        BY_NAME.put("kalman", new KalmanExperts());
        BY_NAME.put("additive", new AdditiveMethod());
        BY_NAME.put("matern", new LocalExperts(List.of(new MaternFamily())));
    }

    private Methods() {}

    public static List<String> names() {
        return List.copyOf(BY_NAME.keySet());
    }

    public static Method named(String name) {
        Method method = BY_NAME.get(name);
        if (method == null) {
            throw new InvalidInputException("There is no expert '" + name + "'. " + Suggestions.hint(name, names()));
        }
        return method;
    }
}
