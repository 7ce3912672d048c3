package io.copse.partitioning.specialist.shared;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Units;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Relates hyperparameters on coordinates and standardised labels to the columns as the user has them.
 *
 * @param sizes how much of its feature one unit of each coordinate is
 */
public record UserUnits(int[] featureOf, double[] sizes, double labelSize) {
    /** The expert option that gives all features one length scale, as suits eastings and northings. */
    public static final ExpertOption<String> LENGTHS = ExpertOption.choice(
            "lengths", List.of("separate", "shared"), "a length scale for each feature, or one for all");

    public static UserUnits of(Units units) {
        return new UserUnits(units.featureOf(), units.sizes(), units.labelSize());
    }

    public static boolean sharesLengths(Settings settings) {
        return LENGTHS.in(settings).equals("shared");
    }

    /** The units of coordinates that have been multiplied by the given factors. */
    public UserUnits stretched(double[] stretches) {
        double[] smaller = Vectors.of(stretches.length, axis -> sizes[axis] / stretches[axis]);
        return new UserUnits(featureOf, smaller, labelSize);
    }

    /** The kernel with each factor's length scales equal to its shortest, in the features' own units. */
    public Kernel withEqualLengths(Kernel kernel) {
        return kernel.withFactors(factor -> factor.frequencies().length > 0 ? factor : withEqualLengths(factor));
    }

    public void noteVariance(Notes notes, String topic, double variance) {
        notes.chose(topic, list(variance * labelSize * labelSize));
    }

    public void noteLengths(Notes notes, String topic, int[] axes, double[] lengths) {
        double[] restored = Vectors.of(axes.length, index -> lengths[index] * sizes[axes[index]]);
        notes.chose(topic, list(inFeatureOrder(restored, axes)));
    }

    /** Notes how much the label changes for each unit of each feature. */
    public void noteSlopes(Notes notes, String topic, double[] slopes) {
        double[] restored = Vectors.of(slopes.length, axis -> slopes[axis] * labelSize / sizes[axis]);
        notes.chose(topic, list(inFeatureOrder(restored, Indices.range(slopes.length))));
    }

    private Factor withEqualLengths(Factor factor) {
        int[] axes = factor.axes();
        double shortest = IntStream.range(0, axes.length)
                .mapToDouble(index -> factor.logLengths()[index] + Math.log(sizes[axes[index]]))
                .min()
                .orElseThrow();
        double[] logLengths = Arrays.stream(axes)
                .mapToDouble(axis -> shortest - Math.log(sizes[axis]))
                .toArray();
        return Factor.of(factor.form(), axes, logLengths);
    }

    private double[] inFeatureOrder(double[] values, int[] axes) {
        return Indices.select(values, Indices.ascending(Vectors.of(axes.length, index -> featureOf[axes[index]])));
    }

    private static String list(double... values) {
        return Arrays.stream(values)
                .mapToObj(value -> String.format(Locale.ROOT, "%.5g", value))
                .collect(Collectors.joining(", "));
    }
}
