package io.copse.scorer;

import io.copse.InvalidInputException;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.settings.Suggestions;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/**
 * The probabilities of one row's classes.
 *
 * @since 0.2.0
 */
public final class ClassPrediction implements Serializable {
    private static final long serialVersionUID = 1L;

    private final List<String> classes;

    /** Of this row alone. */
    private final ClassDistribution distribution;

    private final double[] thresholds;

    ClassPrediction(List<String> classes, ClassDistribution distribution, double[] thresholds) {
        this.thresholds = thresholds;
        this.classes = classes;
        this.distribution = distribution;
    }

    /**
     * The name of the class that {@code transform} predicts: the likeliest, unless the stage had {@code thresholds}.
     *
     * @since 0.3.0
     */
    public String prediction() {
        return classes.get(distribution.choose(0, thresholds));
    }

    /**
     * The name of the likeliest class, whatever the thresholds.
     *
     * @since 0.2.0
     */
    public String likeliest() {
        return classes.get(distribution.choose(0, new double[0]));
    }

    /**
     * The probability of a class, by its name.
     *
     * @since 0.2.0
     */
    public double probability(String name) {
        if (!classes.contains(name)) {
            throw new InvalidInputException(
                    "The model has no class '" + name + "'. " + Suggestions.hint(name, classes));
        }
        return distribution.probabilities()[0][classes.indexOf(name)];
    }

    /**
     * All of them, in the order of {@link Scorer#classes}.
     *
     * @since 0.2.0
     */
    public double[] probabilities() {
        return distribution.probabilities()[0].clone();
    }

    /**
     * How unsure the model is of those probabilities, as their typical standard deviation. It rises away from the training rows.
     *
     * @since 0.2.0
     */
    public double uncertainty() {
        return Math.sqrt(distribution.latentVariance(0));
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s (%.3f)", prediction(), probability(prediction()));
    }
}
