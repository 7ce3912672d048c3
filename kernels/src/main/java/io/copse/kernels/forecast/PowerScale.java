package io.copse.kernels.forecast;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The scale on which a series is modelled. On that of a root, its seasons and noise grow with its level (Box and Cox,
 * 1964). The logarithm is left out, since it turns a line into growth without bound.
 *
 * @param root 1, 2 or 4
 * @param shift added to a label, it gives the value whose root is taken
 * @param centre with the spread, it standardises the root
 */
public record PowerScale(int root, double shift, double centre, double spread) implements Serializable {
    public static final PowerScale NONE = new PowerScale(1, 0, 0, 1);
    private static final int LEAST_ROWS = 8;

    /** Labels that vary by less than this factor look alike on every scale, and keep their own unless the rows object. */
    private static final double WIDE_RANGE = 1.5;

    /** In log likelihood, what it takes to leave the scale that is expected. */
    private static final double EVIDENCE = 4;

    private static final double MOST_ZEROS = 0.1;

    /**
     * The root whose differences, from row to row or from season to season, are likeliest.
     *
     * @param shift what to add to a label to count it from its own zero
     * @param lags the seasons to try, in rows
     */
    public static int chooseRoot(double[] labels, double shift, int[] lags) {
        double[] values = Vectors.of(labels.length, row -> labels[row] + shift);
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        double rounding = 1e-12 * (Math.abs(shift) + range.getMax());
        long zeros = Arrays.stream(values).filter(value -> value <= rounding).count();
        if (labels.length < LEAST_ROWS
                || range.getMin() < -rounding
                || range.getMin() == range.getMax()
                || zeros > MOST_ZEROS * labels.length) {
            return 1;
        }
        int expected = range.getMax() > WIDE_RANGE * range.getMin() ? 2 : 1;
        // A root's slope at zero is infinite.
        double floor = zeros > 0 || range.getMin() < range.getAverage() / 20 ? range.getAverage() / 20 : 0;
        return IntStream.of(1, 2, 4)
                .boxed()
                .max(Comparator.comparingDouble(root ->
                        logLikelihood(values, root, floor, lags) - EVIDENCE * Math.abs(root / 2 - expected / 2)))
                .orElseThrow();
    }

    public static PowerScale read(BinaryReader in) {
        PowerScale scale = new PowerScale(in.readInt(), in.readDouble(), in.readDouble(), in.readDouble());
        in.require(scale.root == 1 || scale.root == 2 || scale.root == 4, "an unknown scale");
        return scale;
    }

    public void write(BinaryWriter out) {
        out.writeInt(root);
        out.writeDouble(shift);
        out.writeDouble(centre);
        out.writeDouble(spread);
    }

    public double apply(double label) {
        return (rootOf(label + shift, root) - centre) / spread;
    }

    public Rows apply(Rows rows) {
        return new Rows(
                rows.points(), Arrays.stream(rows.labels()).map(this::apply).toArray(), rows.weights());
    }

    public double restore(double value) {
        return (root == 1 ? centre + spread * value : Math.pow(rootAt(value), root)) - shift;
    }

    /** Of {@link #restore}. */
    public double slope(double value) {
        return spread * root * Math.pow(rootAt(value), root - 1);
    }

    /** The label's moments, given Gaussians on this scale. */
    public LatentGaussians restore(LatentGaussians scaled) {
        LatentGaussians moments = scaled.select(Indices.range(scaled.count()));
        if (root == 1) {
            return moments.rescale(centre - shift, spread);
        }
        for (int row = 0; row < moments.count(); row++) {
            double m = Math.pow(rootAt(scaled.mean()[row]), 2);
            double v = spread * spread * scaled.totalVariance(row);
            double variance =
                    root == 2 ? v * (4 * m + 2 * v) : v * (16 * m * m * m + v * (168 * m * m + v * (384 * m + 96 * v)));
            moments.mean()[row] = (root == 2 ? m + v : m * m + v * (6 * m + 3 * v)) - shift;
            moments.variance()[row] *= variance / scaled.totalVariance(row);
            moments.noise()[row] *= variance / scaled.totalVariance(row);
        }
        return moments;
    }

    private double rootAt(double value) {
        return Math.max(0, centre + spread * value);
    }

    private static double rootOf(double value, int root) {
        return root == 1 ? value : Math.pow(Math.max(0, value), 1.0 / root);
    }

    private static double logLikelihood(double[] values, int root, double floor, int[] lags) {
        double[] roots = Vectors.of(values.length, row -> rootOf(values[row] + floor, root));
        double least = variance(differences(roots, 1));
        int skipped = 1;
        for (int lag : lags) {
            if (lag > 1 && 2 * lag < values.length) {
                double[] seasonal = differences(roots, lag);
                least = Math.min(least, Math.min(variance(seasonal), variance(differences(seasonal, 1))));
                skipped = Math.max(skipped, lag);
            }
        }
        // A difference involves an earlier row too, so the slopes of all rows count evenly.
        double logSlope = Arrays.stream(values)
                .map(value -> (1.0 / root - 1) * Math.log(value + floor) - Math.log(root))
                .average()
                .orElseThrow();
        return (values.length - skipped) * (logSlope - Math.log(least + Double.MIN_NORMAL) / 2);
    }

    private static double[] differences(double[] values, int lag) {
        return Vectors.of(values.length - lag, row -> values[row + lag] - values[row]);
    }

    private static double variance(double[] values) {
        double mean = Arrays.stream(values).average().orElse(0);
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0);
    }
}
