package io.copse.kernels.likelihood;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/** Quantiles of Student's t at unit scale. A batch asks for the same few again and again, so they are remembered. */
final class StudentQuantiles {
    private static final int MOST_REMEMBERED = 10_000;
    private static final double ACCURACY = 1e-12;
    private static final Map<StudentLevel, Double> KNOWN = new ConcurrentHashMap<>();

    private StudentQuantiles() {}

    static double of(double freedom, double probability) {
        StudentLevel level = new StudentLevel(freedom, probability);
        Double known = KNOWN.get(level);
        if (known != null) {
            return known;
        }
        if (KNOWN.size() >= MOST_REMEMBERED) {
            KNOWN.clear();
        }
        // By symmetry, since the lower tail is the one that keeps its digits.
        double lower = new TDistribution(null, freedom, ACCURACY)
                .inverseCumulativeProbability(Math.min(probability, 1 - probability));
        double quantile = probability == 0.5 ? 0 : probability < 0.5 ? lower : -lower;
        KNOWN.put(level, quantile);
        return quantile;
    }

    private record StudentLevel(double freedom, double probability) {}
}
