package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * The columns of one covariate. A number is counted from its series' mean, in deviations that all series share.
 *
 * @param floor positive if the logarithm is taken, which goes on as a line below it
 * @param knots where the curve may bend, in those deviations
 * @param range the least and the greatest that were seen, likewise
 * @param codes a category's commonest values, ascending; none for a number
 */
record CovariateTerms(int covariate, double floor, double deviation, double[] knots, double[] range, double[] codes)
        implements Serializable {
    private static final double[] KNOT_SHARES = {0.05, 0.25, 0.5, 0.75, 0.95};
    private static final int MOST_LEVELS = 31;
    /** Bends go on for this share of the range beyond it. */
    private static final double BEND_MARGIN = 0.25;
    /** The average, among {@link Memory}'s, whose effect may vary over the day. */
    private static final int HOURLY_AVERAGE = 1;

    static CovariateTerms ofCategory(int covariate, List<Rows> series) {
        Map<Double, Long> counts = series.stream()
                .flatMapToDouble(rows -> known(rows, covariate))
                .boxed()
                .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()));
        return new CovariateTerms(
                covariate,
                0,
                1,
                new double[0],
                new double[2],
                counts.entrySet().stream()
                        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                        .limit(MOST_LEVELS)
                        .mapToDouble(Map.Entry::getKey)
                        .sorted()
                        .toArray());
    }

    /** A positive number that multiplies gets an elasticity, which series of different prices can share. */
    static CovariateTerms ofNumber(int covariate, List<Rows> series, boolean multiplies, boolean bends) {
        double[] values = Vectors.distinct(series.stream().flatMapToDouble(rows -> known(rows, covariate)));
        CovariateTerms plain = new CovariateTerms(
                covariate,
                multiplies && values.length > 0 ? Math.max(0, values[0]) : 0,
                1,
                new double[0],
                new double[2],
                new double[0]);
        double[] centred = series.stream()
                .flatMapToDouble(rows -> {
                    double centre = plain.centreOf(rows);
                    return known(rows, covariate).map(value -> plain.transformed(value) - centre);
                })
                .sorted()
                .toArray();
        if (centred.length == 0 || values.length < 2 || centred[0] == centred[centred.length - 1]) {
            return plain;
        }
        double deviation = Spread.of(centred).deviation();
        double[] range = {centred[0] / deviation, centred[centred.length - 1] / deviation};
        double[] knots = !bends || values.length < 3
                ? new double[0]
                : Vectors.distinct(Arrays.stream(KNOT_SHARES)
                        .map(share -> centred[(int) (share * centred.length)] / deviation)
                        .filter(knot -> range[0] < knot && knot < range[1]));
        return new CovariateTerms(covariate, plain.floor, deviation, knots, range, new double[0]);
    }

    static CovariateTerms read(BinaryReader in, int covariates) {
        int covariate = in.readInt();
        in.require(covariate >= 0 && covariate < covariates, "a covariate out of range");
        return new CovariateTerms(
                covariate, in.readDouble(), in.readDouble(), in.readDoubles(), in.readDoubles(2), in.readDoubles());
    }

    void write(BinaryWriter out) {
        out.writeInt(covariate);
        out.writeDouble(floor);
        out.writeDouble(deviation);
        out.writeDoubles(knots);
        out.writeDoubles(range);
        out.writeDoubles(codes);
    }

    boolean isCategory() {
        return codes.length > 0;
    }

    /** NaN if the series has no value. */
    double centreOf(Rows series) {
        return known(series, covariate).map(this::transformed).average().orElse(Double.NaN);
    }

    /** 0 for a missing value. */
    double standardised(double value, double centre) {
        double distance = (transformed(value) - centre) / deviation;
        return Double.isNaN(distance) ? 0 : distance;
    }

    /**
     * @param remembered the coordinate of the first lag, or negative
     * @param daily the harmonics of the time of day, by which an effect may vary; perhaps none
     * @param margin for what share of the range the effect goes on beyond it
     */
    void write(Points points, int row, double centre, int remembered, double[] daily, double margin, TermWriter out) {
        double value = points.get(row, 1 + covariate);
        if (isCategory()) {
            out.run(Family.LINE, covariate, codes.length, Arrays.binarySearch(codes, value), 1);
            return;
        }
        double now = line(value, centre, margin);
        out.one(Family.LINE, covariate, now);
        out.one(Family.LINE, covariate, Double.isNaN(value) ? 1 : 0);
        writeBends(now, Family.BEND, 1, out);
        // The present value matters most, and may also bend between the knots.
        for (int at = 1; at < knots.length; at++) {
            out.one(Family.BEND, covariate, bend(now, (knots[at - 1] + knots[at]) / 2));
        }
        writeByHour(now, Family.BY_HOUR, daily, out);
        for (int at = 0; remembered >= 0 && at < Memory.LAGS + Memory.AVERAGES; at++) {
            double earlier = line(points.get(row, remembered + at), centre, margin);
            out.one(at < Memory.LAGS ? Family.LAG : Family.AVERAGE, covariate, earlier);
            if (at >= Memory.LAGS) {
                writeBends(earlier, Family.AVERAGE_BEND, 1, out);
            }
            if (at == Memory.LAGS + HOURLY_AVERAGE && knots.length > 0) {
                writeByHour(earlier, Family.AVERAGE_BY_HOUR, daily, out);
            }
        }
    }

    /** A switch, such as a holiday, gets all the harmonics, and a curve the first. */
    private void writeByHour(double value, Family family, double[] daily, TermWriter out) {
        for (int at = 0; at < Math.min(daily.length, knots.length > 0 ? 2 : daily.length); at++) {
            out.one(family, covariate, daily[at] * within(value, BEND_MARGIN));
            writeBends(value, family, daily[at], out);
        }
    }

    private void writeBends(double value, Family family, double factor, TermWriter out) {
        for (double knot : knots) {
            out.one(family, covariate, factor * bend(value, knot));
        }
    }

    /** It points away from the mean, so that all are zero there and most are zero anywhere. */
    private double bend(double value, double knot) {
        return Math.max(0, knot < 0 ? knot - within(value, BEND_MARGIN) : within(value, BEND_MARGIN) - knot);
    }

    private double line(double value, double centre, double margin) {
        return Double.isFinite(margin) ? within(standardised(value, centre), margin) : standardised(value, centre);
    }

    private double within(double value, double margin) {
        double beyond = margin * (range[1] - range[0]);
        return Math.max(range[0] - beyond, Math.min(range[1] + beyond, value));
    }

    private double transformed(double value) {
        return floor == 0 ? value : value < floor ? value / floor - 1 : Math.log(value / floor);
    }

    private static DoubleStream known(Rows rows, int covariate) {
        return Arrays.stream(rows.points().column(1 + covariate)).filter(value -> !Double.isNaN(value));
    }
}
