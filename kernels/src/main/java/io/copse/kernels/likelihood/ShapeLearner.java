package io.copse.kernels.likelihood;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/** Learns a {@link LearnedForm} from held-out rows. */
public final class ShapeLearner {
    private static final int ROWS_PER_LEVEL = 300;
    private static final int MOST_LEVELS = 10;

    /** As if by so many rows, the common shape is drawn towards the Gaussian, and each level's towards the common one. */
    private static final double GAUSSIAN_ROWS = 30;

    private static final double COMMON_ROWS = 60;

    /** A tail is read off the rows until this many are left beyond, and then continued. */
    private static final double TAIL_ROWS = 4;

    /** From knot to knot, a continued tail's steps grow by a factor within these. */
    private static final double LEAST_GROWTH = 0.98;

    private static final double MOST_GROWTH = 1.15;
    private static final double LEAST_STEP = 1e-3;

    /** In deviations. A series that had never moved errs by thousands when it does, which says nothing of the others. */
    private static final double MOST_FORECAST_ERROR = 6;

    private ShapeLearner() {}

    /**
     * From at least 20 rows.
     *
     * @param seen the least and the greatest of all labels
     */
    public static LearnedForm learn(LatentGaussians heldOut, double[] labels, Support support, double[] seen) {
        return learn(heldOut, labels, support, seen, 1e-9 * (seen[1] - seen[0]), 1, Double.POSITIVE_INFINITY);
    }

    /**
     * From any number of forecasts. No range of the labels limits their deviation.
     *
     * @param independentShare the share of an independent error that each is worth
     */
    public static LearnedForm learnFromForecasts(
            LatentGaussians heldOut, double[] labels, Support support, double independentShare) {

        return labels.length < TAIL_ROWS
                ? gaussianOn(support)
                : learn(heldOut, labels, support, anywhere(), Double.MIN_NORMAL, independentShare, MOST_FORECAST_ERROR);
    }

    /** Where there is no shape to learn, but a support to keep to. */
    public static LearnedForm gaussianOn(Support support) {
        return new LearnedForm(support, new double[1], new double[][] {gaussian()}, anywhere());
    }

    private static double[] anywhere() {
        return new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    }

    private static double[] gaussian() {
        return Vectors.of(
                QuantileCurve.KNOTS, knot -> Normal.quantile(QuantileCurve.sigmoid(QuantileCurve.logitOf(knot))));
    }

    private static LearnedForm learn(
            LatentGaussians heldOut,
            double[] labels,
            Support support,
            double[] seen,
            double rounding,
            double worth,
            double mostError) {
        double[] predicted = Vectors.of(labels.length, row -> support.clamp(heldOut.mean()[row]));
        int[] order = Indices.ascending(predicted);
        double[] errors = new double[labels.length];
        int[] censoring = new int[labels.length];

        for (int at = 0; at < order.length; at++) {
            int row = order[at];
            censoring[at] = labels[row] <= support.least() + rounding
                    ? -1
                    : labels[row] >= support.greatest() - rounding ? 1 : 0;
            // A whole label is spread over the values that round to it, evenly by the golden ratio.
            double offset = !support.whole()
                    ? 0
                    : censoring[at] != 0 ? -0.5 * censoring[at] : (at * 0.6180339887498949) % 1 - 0.5;
            double deviation =
                    Math.min(Math.sqrt(heldOut.totalVariance(row)), LearnedForm.widestDeviation(predicted[row], seen));
            errors[at] = Math.max(
                    -mostError,
                    Math.min(mostError, (labels[row] + offset - predicted[row]) / Math.max(rounding, deviation)));
        }
        double[] common = shapeOf(errors, censoring, gaussian(), GAUSSIAN_ROWS / worth);
        int count = Math.max(1, Math.min(MOST_LEVELS, (int) (worth * labels.length) / ROWS_PER_LEVEL));
        double[] levels = new double[count];
        double[][] shapes = new double[count][];
        for (int level = 0; level < count; level++) {
            int from = level * order.length / count;
            int to = (level + 1) * order.length / count;
            levels[level] = predicted[order[(from + to) / 2]];
            shapes[level] = count == 1
                    ? common
                    : shapeOf(
                            Arrays.copyOfRange(errors, from, to),
                            Arrays.copyOfRange(censoring, from, to),
                            common,
                            COMMON_ROWS / worth);
        }
        return new LearnedForm(support, levels, shapes, seen);
    }

    private static double[] shapeOf(double[] errors, int[] censoring, double[] prior, double priorRows) {
        CensoredSample sample = CensoredSample.of(errors, censoring);
        int reach = Math.max(
                2, Math.min(QuantileCurve.MIDDLE, (int) (Math.log(errors.length / TAIL_ROWS) / QuantileCurve.STEP)));
        double[] knots = new double[QuantileCurve.KNOTS];
        for (int knot = QuantileCurve.MIDDLE - reach; knot <= QuantileCurve.MIDDLE + reach; knot++) {
            for (int near = -2; near <= 2; near++) {
                knots[knot] += (3 - Math.abs(near))
                        / 9.0
                        * sample.quantile(
                                QuantileCurve.sigmoid(QuantileCurve.logitOf(knot) + near * QuantileCurve.STEP / 3));
            }
        }
        continueTail(knots, reach, -1);
        continueTail(knots, reach, 1);
        double trust = errors.length / (errors.length + priorRows);
        return Vectors.of(
                knots.length,
                knot -> trust * (knots[knot] + LEAST_STEP * (knot - QuantileCurve.MIDDLE)) + (1 - trust) * prior[knot]);
    }

    /** Steps that stay even make an exponential tail, and steps that grow a power law. */
    private static void continueTail(double[] knots, int reach, int side) {
        int last = QuantileCurve.MIDDLE + side * reach;
        int span = reach / 2;
        double step = (knots[last] - knots[last - side * span]) / span;
        double earlier = (knots[last - side * span] - knots[last - 2 * side * span]) / span;
        double growth = Math.max(
                LEAST_GROWTH,
                Math.min(
                        MOST_GROWTH,
                        Math.pow((Math.abs(step) + LEAST_STEP) / (Math.abs(earlier) + LEAST_STEP), 1.0 / span)));
        step *= Math.pow(growth, span / 2.0);
        for (int knot = last + side; knot >= 0 && knot < knots.length; knot += side, step *= growth) {
            knots[knot] = knots[knot - side] + step;
        }
    }
}
