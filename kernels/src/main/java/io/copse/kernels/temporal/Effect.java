package io.copse.kernels.temporal;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The functions of one covariate in one series. Each averages zero over the training rows, so that the level of the
 * series belongs to the trend alone and the error band of an effect is about its shape.
 */
sealed interface Effect extends TemporalBasis {
    /** The bases of a covariate, which is the given coordinate of the points. */
    static List<Effect> of(Covariate covariate, Points points, int coordinate) {
        double[] sorted = Arrays.stream(points.column(coordinate))
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        return switch (covariate.shape()) {
            case LINEAR -> List.of(Line.of(coordinate, sorted));
            case SMOOTH -> List.of(Line.of(coordinate, sorted), Bends.of(coordinate, sorted));
            case LEVELS -> List.of(LevelEffect.of(coordinate, sorted));
        };
    }

    static List<Effect> read(Covariate covariate, int coordinate, BinaryReader in) {
        return switch (covariate.shape()) {
            case LINEAR -> List.of(Line.read(coordinate, in));
            case SMOOTH -> List.of(Line.read(coordinate, in), Bends.read(coordinate, in));
            case LEVELS -> List.of(LevelEffect.read(coordinate, in));
        };
    }

    int coordinate();

    void write(BinaryWriter out);

    /** The standardised value, and whether it is missing. */
    record Line(int coordinate, double mean, double scale) implements Effect {
        static Line of(int coordinate, double[] sorted) {
            if (sorted.length == 0 || sorted[0] == sorted[sorted.length - 1]) {
                return new Line(coordinate, 0, 0);
            }
            double mean = Arrays.stream(sorted).average().orElseThrow();
            double variance = Arrays.stream(sorted)
                    .map(value -> (value - mean) * (value - mean))
                    .average()
                    .orElseThrow();
            return new Line(coordinate, mean, variance > 0 ? 1 / Math.sqrt(variance) : 0);
        }

        static Line read(int coordinate, BinaryReader in) {
            return new Line(coordinate, in.readDouble(), in.readDouble());
        }

        @Override
        public void write(BinaryWriter out) {
            out.writeDouble(mean);
            out.writeDouble(scale);
        }

        @Override
        public int count() {
            return 2;
        }

        @Override
        public void evaluate(Points points, int row, double[] values, int offset) {
            double value = points.get(row, coordinate);
            values[offset] = Double.isNaN(value) ? 0 : (value - mean) * scale;
            values[offset + 1] = Double.isNaN(value) ? 1 : 0;
        }
    }

    /**
     * Cosines over the covariate's range, as in Solin and Särkkä (2020), "Hilbert space methods for reduced-rank Gaussian
     * process regression". They are level at both ends, so beyond the range only the {@link Line} goes on. A value's
     * place in the range is halfway between its size and its rank, which keeps detail where a skewed column is dense.
     */
    record Bends(int coordinate, double[] quantiles, double[] means) implements Effect {
        private static final int COSINES = 8;
        private static final int QUANTILES = 17;

        static Bends of(int coordinate, double[] sorted) {
            double[] quantiles = IntStream.range(0, sorted.length == 0 ? 0 : QUANTILES)
                    .mapToDouble(at -> sorted[(int) ((sorted.length - 1L) * at / (QUANTILES - 1))])
                    .distinct()
                    .toArray();
            double[][] columns =
                    new Bends(0, quantiles, new double[COSINES]).columns(new Points(sorted, sorted.length, 1));
            double[] means = Arrays.stream(columns)
                    .mapToDouble(column -> Arrays.stream(column).average().orElse(0))
                    .toArray();
            return new Bends(coordinate, quantiles, means);
        }

        static Bends read(int coordinate, BinaryReader in) {
            return new Bends(coordinate, in.readDoubles(), in.readDoubles(COSINES));
        }

        @Override
        public void write(BinaryWriter out) {
            out.writeDoubles(quantiles);
            out.writeDoubles(means);
        }

        @Override
        public int count() {
            return COSINES;
        }

        @Override
        public int order(int function) {
            return function + 1;
        }

        @Override
        public void evaluate(Points points, int row, double[] values, int offset) {
            double value = points.get(row, coordinate);
            if (Double.isNaN(value) || quantiles.length < 2) {
                Arrays.fill(values, offset, offset + COSINES, 0);
                return;
            }
            double first = Math.cos(Math.PI * place(value));
            double previous = 1;
            double cosine = first;
            for (int function = 0; function < COSINES; function++) {
                values[offset + function] = cosine - means[function];
                double next = 2 * first * cosine - previous;
                previous = cosine;
                cosine = next;
            }
        }

        private double place(double value) {
            int last = quantiles.length - 1;
            double inside = Math.max(quantiles[0], Math.min(quantiles[last], value));
            int below = 0;
            while (quantiles[below + 1] < inside) {
                below++;
            }
            double rank = below + (inside - quantiles[below]) / (quantiles[below + 1] - quantiles[below]);
            return (rank / last + (inside - quantiles[0]) / (quantiles[last] - quantiles[0])) / 2;
        }
    }

    /** An indicator for each of the most common categories, and a last one for all others and for a missing value. */
    record LevelEffect(int coordinate, double[] codes, double[] shares) implements Effect {
        private static final int MOST_LEVELS = 31;

        static LevelEffect of(int coordinate, double[] values) {
            Map<Double, Integer> counts = new TreeMap<>();
            for (double code : values) {
                counts.merge(code, 1, Integer::sum);
            }
            List<Map.Entry<Double, Integer>> common = counts.entrySet().stream()
                    .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                    .limit(MOST_LEVELS)
                    .toList();
            return new LevelEffect(
                    coordinate,
                    common.stream().mapToDouble(Map.Entry::getKey).toArray(),
                    common.stream()
                            .mapToDouble(level -> (double) level.getValue() / values.length)
                            .toArray());
        }

        static LevelEffect read(int coordinate, BinaryReader in) {
            double[] codes = in.readDoubles();
            return new LevelEffect(coordinate, codes, in.readDoubles(codes.length));
        }

        @Override
        public void write(BinaryWriter out) {
            out.writeDoubles(codes);
            out.writeDoubles(shares);
        }

        @Override
        public int count() {
            return codes.length + 1;
        }

        @Override
        public void evaluate(Points points, int row, double[] values, int offset) {
            double code = points.get(row, coordinate);
            double other = 1;
            for (int level = 0; level < codes.length; level++) {
                double indicator = codes[level] == code ? 1 : 0;
                values[offset + level] = indicator - shares[level];
                other -= indicator;
            }
            values[offset + codes.length] = other;
        }
    }
}
