package io.copse.kernels.covariance;

import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The power of values at uneven times. They are spread onto a grid for an FFT, as in Press and Rybicki (1989), "Fast
 * algorithm for spectral analysis of unevenly sampled data", and a peak is then located by exact sums.
 */
public final class Periodogram {
    /** A series of more gaps than this is looked at twice: all of it coarsely, and its end finely. */
    private static final int MOST_CELLS = 1 << 16;

    /** Fewer repeats cannot tell a season from a wandering level. */
    private static final double LEAST_CYCLES = 3;

    /** A peak is compared with the median of at least this many frequencies around it. */
    private static final int LEAST_BAND = 64;

    private static final int MOST_SCANNED = 1 << 14;
    private static final int ZOOMS = 3;
    private static final int ZOOM_STEPS = 8;

    /**
     * A local maximum of the power.
     *
     * @param prominence the power over that of the frequencies around it; by chance alone it is exponential with mean 1
     * @param width the true frequency is at most this far away
     */
    public record Peak(double frequency, double prominence, double width) {}

    private final double[] times;
    private final double[] values;
    private final Sampling sampling;

    public Periodogram(double[] times, double[] values, Sampling sampling) {
        this.times = times;
        this.values = values;
        this.sampling = sampling;
    }

    /** The values less their least-squares line. */
    public static double[] detrended(double[] times, double[] values) {
        SimpleRegression line = new SimpleRegression();
        for (int row = 0; row < values.length; row++) {
            line.addData(times[row], values[row]);
        }
        return Vectors.of(values.length, row -> values[row] - line.predict(times[row]));
    }

    /** The local maxima, most prominent first. */
    public List<Peak> peaks() {
        double cell = sampling.gap() / 2;
        List<Peak> peaks = new ArrayList<>();
        addPeaks(Math.max(cell, sampling.span() / MOST_CELLS), sampling.span(), peaks);
        if (sampling.span() / cell > MOST_CELLS) {
            addPeaks(cell, Sampling.RECENT_ROWS * sampling.gap(), peaks);
        }
        peaks.sort(Comparator.comparingDouble(Peak::prominence).reversed());
        return peaks;
    }

    /** The frequency of most power near a peak. */
    public double locate(Peak peak) {
        double best = peak.frequency;
        double reach = peak.width;
        int steps = (int) Math.min(MOST_SCANNED, Math.max(ZOOM_STEPS, 4 * reach * sampling.span()));
        for (int zoom = 0; zoom < ZOOMS; zoom++) {
            best = scan(best - reach, reach / steps, 2 * steps + 1);
            reach /= steps;
            steps = ZOOM_STEPS;
        }
        return best;
    }

    private void addPeaks(double cell, double window, List<Peak> peaks) {
        // Padding to twice the window puts at least two frequencies on every peak.
        int size = 4 * Integer.highestOneBit((int) (window / cell) + 1);
        double[][] grid = new double[2][size];
        for (int row = 0; row < times.length; row++) {
            double age = times[times.length - 1] - times[row];
            if (age <= window) {
                int below = (int) (age / cell);
                double share = age / cell - below;
                grid[0][below] += (1 - share) * values[row];
                grid[0][below + 1] += share * values[row];
            }
        }
        FastFourierTransformer.transformInPlace(grid, DftNormalization.STANDARD, TransformType.FORWARD);
        double[] power = Vectors.of(size / 4 + 2, bin -> grid[0][bin] * grid[0][bin] + grid[1][bin] * grid[1][bin]);
        double step = 1 / (size * cell);
        int from = Math.max(1, (int) (LEAST_CYCLES / window / step));
        while (from < power.length - 1) {
            int to = from + Math.max(LEAST_BAND, from / 4);
            to = to + LEAST_BAND >= power.length ? power.length - 1 : to;
            double[] band = Arrays.copyOfRange(power, from, to);
            Arrays.sort(band);
            double level = band[band.length / 2] / Math.log(2) + Double.MIN_NORMAL;
            for (int bin = from; bin < to; bin++) {
                if (power[bin] > power[bin - 1] && power[bin] >= power[bin + 1]) {
                    peaks.add(new Peak(bin * step, power[bin] / level, step));
                }
            }
            from = to;
        }
    }

    /** The best of some evenly spaced frequencies. */
    private double scan(double first, double step, int count) {
        double[] power = power(times, values, first, step, count);
        int best = 0;
        for (int at = 1; at < count; at++) {
            best = power[at] > power[best] ? at : best;
        }
        return first + best * step;
    }

    /**
     * Exact, at evenly spaced frequencies in cycles per unit. Each row's phase is turned from one to the next, which saves
     * a sine and a cosine each time.
     */
    public static double[] power(double[] times, double[] values, double first, double step, int count) {
        double[] real = new double[count];
        double[] imaginary = new double[count];
        for (int row = 0; row < times.length; row++) {
            double angle = 2 * Math.PI * (times[row] - times[0]);
            double x = values[row] * Math.cos(first * angle);
            double y = values[row] * Math.sin(first * angle);
            double cosine = Math.cos(step * angle);
            double sine = Math.sin(step * angle);
            for (int at = 0; at < count; at++) {
                real[at] += x;
                imaginary[at] += y;
                double turned = x * cosine - y * sine;
                y = y * cosine + x * sine;
                x = turned;
            }
        }
        return Vectors.of(count, at -> real[at] * real[at] + imaginary[at] * imaginary[at]);
    }
}
