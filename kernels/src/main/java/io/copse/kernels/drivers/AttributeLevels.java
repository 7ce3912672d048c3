package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The level of a series from its attributes alone: an effect for each value of a category and a slope for each number, by backfitting
 * (Buja, Hastie and Tibshirani, 1989, "Linear smoothers and additive models").
 *
 * @param variance of a level about its prediction, for series that were held out
 */
public record AttributeLevels(double mean, double variance, List<Part> parts) implements Serializable {
    private static final int SWEEPS = 10;
    private static final int FOLDS = 8;
    /** An effect is drawn towards none as if by so many series. */
    private static final double PRIOR_SERIES = 0.5;

    /**
     * The effect of one attribute.
     *
     * @param codes ascending; for a number, its mean alone
     * @param effects of each code, or the number's slope
     * @param variance of the effects, which is what it costs not to know the attribute
     */
    record Part(boolean category, double[] codes, double[] effects, double variance) implements Serializable {
        static Part of(boolean category, double[] values, double[] residuals) {
            int[] known = IntStream.range(0, values.length)
                    .filter(at -> !Double.isNaN(values[at]))
                    .toArray();
            double[] codes = category || known.length == 0
                    ? Vectors.distinct(Arrays.stream(Indices.select(values, known)))
                    : new double[] {Spread.of(Indices.select(values, known)).mean()};
            double[] sums = new double[codes.length];
            double[] squares = new double[codes.length];
            for (int at : known) {
                int code = category ? Arrays.binarySearch(codes, values[at]) : 0;
                double loading = category ? 1 : values[at] - codes[0];
                sums[code] += loading * residuals[at];
                squares[code] += loading * loading;
            }
            Part part = new Part(
                    category,
                    codes,
                    Vectors.of(
                            codes.length,
                            code -> sums[code] / (squares[code] + (category ? PRIOR_SERIES : Double.MIN_NORMAL))),
                    0);
            double[] fitted = part.at(values);
            return new Part(category, codes, part.effects, Vectors.dot(fitted, fitted) / fitted.length);
        }

        boolean knows(double value) {
            return category ? Arrays.binarySearch(codes, value) >= 0 : codes.length > 0 && !Double.isNaN(value);
        }

        double at(double value) {
            return !knows(value)
                    ? 0
                    : category ? effects[Arrays.binarySearch(codes, value)] : effects[0] * (value - codes[0]);
        }

        double[] at(double[] values) {
            return Arrays.stream(values).map(this::at).toArray();
        }
    }

    /** From a point of attributes for each series. */
    public static AttributeLevels learn(Points attributes, boolean[] categories, double[] levels) {
        double squares = 0;
        for (int fold = 0; fold < Math.min(FOLDS, levels.length) && levels.length > 1; fold++) {
            int left = fold;
            int[] kept = IntStream.range(0, levels.length)
                    .filter(at -> foldOf(at, levels.length) != left)
                    .toArray();
            AttributeLevels others = fit(attributes.select(kept), categories, Indices.select(levels, kept), 0);
            squares += IntStream.range(0, levels.length)
                    .filter(at -> foldOf(at, levels.length) == left)
                    .mapToDouble(at -> Math.pow(levels[at] - others.level(attributes, at), 2))
                    .sum();
        }
        return fit(attributes, categories, levels, squares / levels.length);
    }

    public static AttributeLevels read(BinaryReader in) {
        return new AttributeLevels(
                in.readDouble(),
                in.readDouble(),
                Stream.generate(() -> {
                            boolean category = in.readBoolean();
                            double[] codes = in.readDoubles();
                            return new Part(category, codes, in.readDoubles(codes.length), in.readDouble());
                        })
                        .limit(in.readCount(Double.BYTES))
                        .toList());
    }

    public void write(BinaryWriter out) {
        out.writeDouble(mean);
        out.writeDouble(variance);
        out.writeInt(parts.size());
        for (Part part : parts) {
            out.writeBoolean(part.category);
            out.writeDoubles(part.codes);
            out.writeDoubles(part.effects);
            out.writeDouble(part.variance);
        }
    }

    /** Whether any attribute of a series has a value that was seen. */
    public boolean knows(Points attributes, int series) {
        return IntStream.range(0, parts.size()).anyMatch(at -> parts.get(at).knows(attributes.get(series, at)));
    }

    public double level(Points attributes, int series) {
        return mean
                + IntStream.range(0, parts.size())
                        .mapToDouble(at -> parts.get(at).at(attributes.get(series, at)))
                        .sum();
    }

    public double levelVariance(Points attributes, int series) {
        return variance
                + IntStream.range(0, parts.size())
                        .filter(at -> !parts.get(at).knows(attributes.get(series, at)))
                        .mapToDouble(at -> parts.get(at).variance)
                        .sum();
    }

    /** Keys in their order repeat their parts with a period, which turns would share. */
    private static int foldOf(int series, int count) {
        return count <= 2 * FOLDS ? series % FOLDS : Math.floorMod(Hashes.combine(0, series), FOLDS);
    }

    private static AttributeLevels fit(Points attributes, boolean[] categories, double[] levels, double variance) {
        double mean = Spread.of(levels).mean();
        double[] residuals = Vectors.of(levels.length, at -> levels[at] - mean);
        Part[] parts = new Part[categories.length];
        for (int step = 0; step < SWEEPS * parts.length; step++) {
            int at = step % parts.length;
            double[] values = attributes.column(at);
            if (step >= parts.length) {
                Vectors.addScaled(residuals, 1, parts[at].at(values));
            }
            parts[at] = Part.of(categories[at], values, residuals);
            Vectors.addScaled(residuals, -1, parts[at].at(values));
        }
        return new AttributeLevels(mean, variance, List.of(parts));
    }
}
