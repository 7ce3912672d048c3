package io.copse.scorer;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Why one row got its prediction. The baseline and the contributions, which are Shapley values, add up to the predicted mean or to a class's log odds.
 *
 * @since 0.3.0
 */
public final class Explanation implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<String> names;
    private final double[] values;
    private final String explainedClass;

    Explanation(List<String> names, double[] values, String explainedClass) {
        this.names = names;
        this.values = values;
        this.explainedClass = explainedClass;
    }

    /**
     * What the model predicts for typical rows, on average.
     *
     * @since 0.3.0
     */
    public double baseline() {
        return values[names.size()];
    }

    /**
     * How far each feature moves this row from the baseline, by name and in the model's order.
     *
     * @since 0.3.0
     */
    public Map<String, Double> contributions() {
        Map<String, Double> named = new LinkedHashMap<>();
        IntStream.range(0, names.size()).forEach(at -> named.put(names.get(at), values[at]));
        return Collections.unmodifiableMap(named);
    }

    /**
     * The class whose log odds are explained; empty for a number.
     *
     * @since 0.3.0
     */
    public String explainedClass() {
        return explainedClass;
    }

    @Override
    public String toString() {
        return "baseline " + baseline() + ", " + contributions();
    }
}
