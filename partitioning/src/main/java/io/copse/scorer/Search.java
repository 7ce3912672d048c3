package io.copse.scorer;

import io.copse.kernels.specialist.shared.acquisition.ConfidenceBound;
import io.copse.partitioning.specialist.suggest.FeatureLimit;
import io.copse.partitioning.specialist.suggest.Suggester;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What {@link Scorer#suggest} looks for. Immutable: each method returns a changed copy. Unless it is limited here, a number
 * stays within its training range and is whole if it was whole there, and a category takes any value that training saw.
 *
 * @since 0.2.0
 */
public final class Search {
    /**
     * See {@link #exploration}.
     *
     * @since 0.3.0
     */
    public static final double DEFAULT_EXPLORATION = Suggester.DEFAULT_EXPLORATION;

    /**
     * See {@link #spacing}.
     *
     * @since 0.3.0
     */
    public static final double DEFAULT_SPACING = Suggester.DEFAULT_SPACING;

    final ConfidenceBound bound;
    final List<FeatureLimit> limits;
    final List<String> constraints;
    final List<Map<String, ?>> excluded;
    final long seed;

    private Search(
            ConfidenceBound bound,
            List<FeatureLimit> limits,
            List<String> constraints,
            List<Map<String, ?>> excluded,
            long seed) {
        this.bound = bound;
        this.limits = limits;
        this.constraints = constraints;
        this.excluded = excluded;
        this.seed = seed;
    }

    /**
     * Looks for a high label.
     *
     * @since 0.2.0
     */
    public static Search maximise() {
        return towards(true);
    }

    /**
     * Looks for a low label.
     *
     * @since 0.2.0
     */
    public static Search minimise() {
        return towards(false);
    }

    /**
     * Keeps a number within two bounds, both included. They may lie outside its training range.
     *
     * @since 0.2.0
     */
    public Search bounds(String feature, double least, double greatest) {
        return with(FeatureLimit.bounds(feature, least, greatest));
    }

    /**
     * Allows a feature only these categories, numbers or times. A single choice holds it fixed.
     *
     * @since 0.2.0
     */
    public Search choices(String feature, Object... values) {
        return with(FeatureLimit.choices(feature, Arrays.asList(values)));
    }

    /**
     * Keeps a number whole, whatever it was in training.
     *
     * @since 0.2.0
     */
    public Search whole(String feature) {
        return with(FeatureLimit.whole(feature, true));
    }

    /**
     * Allows fractions of a number that was whole in every training row.
     *
     * @since 0.2.0
     */
    public Search continuous(String feature) {
        return with(FeatureLimit.whole(feature, false));
    }

    /**
     * Adds a linear constraint on numeric features, such as {@code "2*resin + filler <= 80"} or {@code "a + b + c = 100"}. Features
     * that had one sum in every training row keep it, unless a constraint is given on that sum.
     *
     * @since 0.3.0
     */
    public Search constraint(String linear) {
        return new Search(
                bound,
                limits,
                Stream.concat(constraints.stream(), Stream.of(linear)).toList(),
                excluded,
                seed);
    }

    /**
     * Never suggests these rows, such as those already tried. They are given as to {@link Scorer#predictAll}.
     *
     * @since 0.2.0
     */
    public Search excluding(List<? extends Map<String, ?>> rows) {
        return new Search(
                bound,
                limits,
                constraints,
                Stream.<Map<String, ?>>concat(excluded.stream(), rows.stream().map(HashMap<String, Object>::new))
                        .toList(),
                seed);
    }

    /**
     * Sets how many standard deviations of doubt count in a row's favour. The default is 2, and 0 asks for the best prediction.
     *
     * @since 0.2.0
     */
    public Search exploration(double deviations) {
        return new Search(
                new ConfidenceBound(bound.maximises(), deviations, bound.spacing()),
                limits,
                constraints,
                excluded,
                seed);
    }

    /**
     * Sets how far apart two suggestions are: they differ in a choice, or by this share of some number's range. The default is
     * 0.05. It is halved whenever no row is left.
     *
     * @since 0.2.0
     */
    public Search spacing(double share) {
        return new Search(
                new ConfidenceBound(bound.maximises(), bound.exploration(), share),
                limits,
                constraints,
                excluded,
                seed);
    }

    /**
     * Sets the seed of the search's starting points. The default is 0.
     *
     * @since 0.2.0
     */
    public Search seed(long value) {
        return new Search(bound, limits, constraints, excluded, value);
    }

    private static Search towards(boolean highest) {
        return new Search(
                new ConfidenceBound(highest, DEFAULT_EXPLORATION, DEFAULT_SPACING), List.of(), List.of(), List.of(), 0);
    }

    private Search with(FeatureLimit limit) {
        return new Search(
                bound, Stream.concat(limits.stream(), Stream.of(limit)).toList(), constraints, excluded, seed);
    }
}
