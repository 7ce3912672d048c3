package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.kernels.drivers.AttributeLevels;
import io.copse.kernels.drivers.Drivers;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.temporal.Covariate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Predicts a key that training did not see from its attributes, such as a new pair of a known store and a known item.
 *
 * @param logarithmic whether the levels are logarithms
 */
record Strangers(AttributeLevels levels, boolean logarithmic) implements Serializable {
    /** The mean label of one series, and its attributes. */
    record Size(double mean, double[] attributes) implements Serializable {
        static Size of(Rows source, int[] attributes) {
            return new Size(
                    Spread.of(source.labels()).mean(),
                    Arrays.stream(attributes)
                            .mapToDouble(at -> source.points().get(0, 1 + at))
                            .toArray());
        }
    }

    /** Null without attributes. */
    static @Nullable Strangers learn(List<Size> series, SeriesFrame frame, double zero) {
        int[] attributes = frame.attributes();
        if (attributes.length == 0) {
            return null;
        }
        double rounding = 1e-9 * Math.abs(zero);
        double least = series.stream()
                .mapToDouble(each -> each.mean + zero)
                .filter(level -> level > rounding)
                .min()
                .orElse(0);
        boolean logarithmic = least > 0 && series.stream().allMatch(each -> each.mean + zero >= -rounding);
        boolean[] categories = new boolean[attributes.length];
        IntStream.range(0, attributes.length)
                .forEach(at -> categories[at] =
                        frame.columns().covariates().get(attributes[at]).shape() == Covariate.Shape.LEVELS);
        return new Strangers(
                AttributeLevels.learn(
                        new Points(
                                series.stream()
                                        .flatMapToDouble(each -> Arrays.stream(each.attributes))
                                        .toArray(),
                                series.size(),
                                attributes.length),
                        categories,
                        series.stream()
                                .mapToDouble(
                                        each -> logarithmic ? Math.log(Math.max(least, each.mean + zero)) : each.mean)
                                .toArray()),
                logarithmic);
    }

    static Strangers read(BinaryReader in) {
        return new Strangers(AttributeLevels.read(in), in.readBoolean());
    }

    void write(BinaryWriter out) {
        levels.write(out);
        out.writeBoolean(logarithmic);
    }

    /** For one {@link SeriesFrame source} point. Empty if none of its attributes is known. */
    Optional<LatentGaussians> predict(Points source, SeriesFrame frame, Relatives relatives) {
        Points attributes = source.columns(
                Arrays.stream(frame.attributes()).map(at -> 1 + at).toArray());
        if (!levels.knows(attributes, 0)) {
            return Optional.empty();
        }
        double level = levels.level(attributes, 0);
        double variance = levels.levelVariance(attributes, 0);
        double size = Math.exp(level + variance / 2);
        double mean = logarithmic ? size - relatives.zero() : level;
        double deviation = relatives.deviationAt(mean);
        LatentGaussians usual = new LatentGaussians(
                new double[] {mean},
                new double[] {logarithmic ? size * size * Math.expm1(variance) : variance},
                new double[] {deviation * deviation});
        Drivers drivers = frame.drivers();
        if (drivers == null || !Double.isFinite(source.get(0, Sampling.TIME))) {
            return Optional.of(usual);
        }
        Points expanded = drivers.memory().expand(frame.clocked(source));
        return Optional.of(drivers.ofStranger(expanded, mean, deviation).restore(expanded, usual));
    }
}
