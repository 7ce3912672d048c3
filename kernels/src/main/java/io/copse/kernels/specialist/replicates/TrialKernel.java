package io.copse.kernels.specialist.replicates;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Matérn 5/2 kernels for the shared curve, for the effect of each term of the treatments, and for a trial's own departure. The
 * <i>common values</i> are the shared curve on the grid, and then each effect at its knots. The spread, a curve in time, scales the
 * effects, the departures and the noise.
 *
 * @param groups for each term, its feature's place among those of the treatments
 * @param spreadKnots none for a constant spread
 * @param parameters logarithms: the shared variance and length, the own variance and length, and the noise; with treatments,
 *     their length and each feature's variance; then the spread at its knots, and the noise's further factor there
 */
public record TrialKernel(double[] grid, int[] groups, double[] effectKnots, double[] spreadKnots, double[] parameters)
        implements Serializable {
    static final int PLAIN_PARAMETERS = 5;
    static final int SHARED = 0;
    static final int OWN = 2;
    private static final int NOISE = 4;
    private static final int EFFECT_LENGTH = 5;

    private static final double LEAST_NOISE = 1e-8;
    private static final double PRIOR_DEVIATION = 3;
    /** From knot to knot, of the spread's logarithm. The noise's further factor gets half of it. */
    private static final double STEP_DEVIATION = 0.6;

    private static final int SPREAD_KNOTS = 12;
    private static final int MOST_EFFECT_KNOTS = 50;
    private static final int MOST_EFFECT_VALUES = 320;

    /** Where a search starts, and what the weak prior is centred on. */
    public static TrialKernel usual(double[] grid, int[] groups, boolean varyingSpread) {
        double[] spreadKnots = Knots.among(grid, varyingSpread ? SPREAD_KNOTS : 0);
        double span = grid.length > 1 ? grid[grid.length - 1] - grid[0] : 1;
        int firstSpread = firstSpread(groups);
        double[] parameters = Arrays.copyOf(
                new double[] {-0.5, Math.log(span / 10), -1.5, Math.log(span / 5), -2},
                firstSpread + 2 * spreadKnots.length);
        IntStream.range(EFFECT_LENGTH, firstSpread)
                .forEach(at -> parameters[at] = at == EFFECT_LENGTH ? Math.log(span / 2) : -2);
        return new TrialKernel(
                grid,
                groups,
                Knots.among(
                        grid, groups.length == 0 ? 0 : Math.min(MOST_EFFECT_KNOTS, MOST_EFFECT_VALUES / groups.length)),
                spreadKnots,
                parameters);
    }

    static TrialKernel read(BinaryReader in, boolean versionTwo) {
        double[] grid = in.readDoubles();
        in.require(grid.length > 0, "an empty grid");
        int[] groups = versionTwo ? new int[0] : in.readIndices(MOST_EFFECT_VALUES);
        double[] effectKnots = versionTwo ? new double[0] : in.readDoubles();
        double[] spreadKnots = versionTwo ? new double[0] : in.readDoubles();
        return new TrialKernel(
                grid, groups, effectKnots, spreadKnots, in.readDoubles(firstSpread(groups) + 2 * spreadKnots.length));
    }

    void write(BinaryWriter out) {
        out.writeDoubles(grid);
        out.writeInts(groups);
        Stream.of(effectKnots, spreadKnots, parameters).forEach(out::writeDoubles);
    }

    public TrialKernel with(double[] values) {
        return new TrialKernel(grid, groups, effectKnots, spreadKnots, values);
    }

    /** With the parameters of a kernel of constant spread, and then these logarithms of the spread. */
    TrialKernel startingFrom(double[] constant, double[] spreads) {
        double[] values = Arrays.copyOf(constant, parameters.length);
        System.arraycopy(spreads, 0, values, constant.length, spreads.length);
        return with(values);
    }

    /** The number of common values. */
    public int size() {
        return firstOf(groups.length);
    }

    /** A trial's own deviation, in the units of the curves. */
    public double ownDeviation(double time) {
        return Math.exp(parameters[OWN] / 2) * spread(time);
    }

    public double noise(double time) {
        return LEAST_NOISE
                + Math.exp(parameters[NOISE] + 2 * curveAt(firstSpread(groups) + spreadKnots.length, time))
                        * Math.pow(spread(time), 2);
    }

    /** The negative log prior. It adds the gradient. */
    double penalty(double[] gradient) {
        double[] usual = usual(grid, groups, spreadKnots.length > 0).parameters;
        double penalty = 0;
        for (int at = 0; at < parameters.length; at++) {
            double away = (parameters[at] - usual[at]) / PRIOR_DEVIATION;
            penalty += away * away / 2;
            gradient[at] += away / PRIOR_DEVIATION;
            int knot = at - firstSpread(groups);
            if (knot > 0 && knot != spreadKnots.length) {
                double deviation = knot < spreadKnots.length ? STEP_DEVIATION : STEP_DEVIATION / 2;
                double step = (parameters[at] - parameters[at - 1]) / deviation;
                penalty += step * step / 2;
                gradient[at] += step / deviation;
                gradient[at - 1] -= step / deviation;
            }
        }
        return penalty;
    }

    /** Of the shared or the own curve. A time that is not finite is unrelated to all others. */
    Matrix covariance(int curve, double[] times, double[] others) {
        return matern(curve, curve + 1, times, others);
    }

    /** Of each time with the one so many places later. */
    double[] lagged(int curve, double[] times, int lag) {
        return Vectors.of(
                times.length - lag,
                at -> Math.exp(parameters[curve])
                        * scale(curve, times[at])
                        * scale(curve, times[at + lag])
                        * (lag == 0
                                ? 1
                                : Matern.MATERN52.correlation(
                                        rate(curve + 1) * Math.abs(times[at + lag] - times[at]))));
    }

    Matrix commonCovariance() {
        Matrix common = Matrix.zeros(size(), size());
        common.addBlock(0, 0, covariance(SHARED, grid, grid));
        IntStream.range(0, groups.length)
                .forEach(term -> common.addBlock(
                        firstOf(term),
                        firstOf(term),
                        matern(varianceOf(term), EFFECT_LENGTH, effectKnots, effectKnots)));
        return common;
    }

    /** A row for each time: the weights of the common values in the effect of these terms. The shared curve's are left out. */
    Matrix effects(double[] times, double[] terms) {
        Matrix weights = Matrix.zeros(times.length, size() - grid.length);
        for (int row = 0; row < times.length; row++) {
            double[] shares = Knots.shares(effectKnots, times[row]);
            for (int at = 0; at < weights.columns(); at++) {
                weights.set(row, at, terms[at / shares.length] * shares[at % shares.length]);
            }
        }
        return weights;
    }

    /** Turns a derivative by the {@link #commonCovariance} into those by the parameters. */
    void addCommonGradient(Matrix byCommon, double[] gradient) {
        addGradient(SHARED, SHARED + 1, grid, byCommon, 0, gradient);
        IntStream.range(0, groups.length)
                .forEach(term ->
                        addGradient(varianceOf(term), EFFECT_LENGTH, effectKnots, byCommon, firstOf(term), gradient));
    }

    void addOwnGradient(double[] times, Matrix byOwn, double[] gradient) {
        addGradient(OWN, OWN + 1, times, byOwn, 0, gradient);
    }

    void addNoiseGradient(double time, double byNoise, double[] gradient) {
        double byLogarithm = byNoise * (noise(time) - LEAST_NOISE);
        gradient[NOISE] += byLogarithm;
        addToCurve(firstSpread(groups), time, 2 * byLogarithm, gradient);
        addToCurve(firstSpread(groups) + spreadKnots.length, time, 2 * byLogarithm, gradient);
    }

    private static int firstSpread(int[] groups) {
        return groups.length == 0
                ? PLAIN_PARAMETERS
                : EFFECT_LENGTH + 2 + Arrays.stream(groups).max().orElseThrow();
    }

    private int firstOf(int term) {
        return grid.length + term * effectKnots.length;
    }

    private int varianceOf(int term) {
        return EFFECT_LENGTH + 1 + groups[term];
    }

    private double rate(int length) {
        return Matern.MATERN52.rate() * Math.exp(-parameters[length]);
    }

    private double spread(double time) {
        return Math.exp(curveAt(firstSpread(groups), time));
    }

    private double scale(int variance, double time) {
        return variance == SHARED ? 1 : spread(time);
    }

    private double curveAt(int first, double time) {
        return Vectors.dot(
                Knots.shares(spreadKnots, time), Arrays.copyOfRange(parameters, first, first + spreadKnots.length));
    }

    private void addToCurve(int first, double time, double slope, double[] gradient) {
        double[] shares = Knots.shares(spreadKnots, time);
        for (int knot = 0; knot < shares.length; knot++) {
            gradient[first + knot] += slope * shares[knot];
        }
    }

    private double[] deviations(int variance, double[] times) {
        return Vectors.of(times.length, at -> Math.exp(parameters[variance] / 2) * scale(variance, times[at]));
    }

    private Matrix matern(int variance, int length, double[] times, double[] others) {
        double rate = rate(length);
        double[] byRow = deviations(variance, times);
        double[] byColumn = deviations(variance, others);
        int rows = times.length;
        return new Matrix(
                Vectors.of(
                        rows * others.length,
                        at -> byRow[at % rows]
                                * byColumn[at / rows]
                                * Matern.MATERN52.correlation(rate * Math.abs(times[at % rows] - others[at / rows]))),
                rows,
                others.length);
    }

    /** @param first where the block of these times begins on the diagonal */
    private void addGradient(
            int variance, int length, double[] times, Matrix byCovariance, int first, double[] gradient) {
        double rate = rate(length);
        double[] deviations = deviations(variance, times);
        for (int column = 0; column < times.length; column++) {
            double byScale = 0;
            for (int row = 0; row < times.length; row++) {
                double reach = rate * Math.abs(times[row] - times[column]);
                double slope =
                        (byCovariance.get(first + row, first + column) + byCovariance.get(first + column, first + row))
                                * deviations[row]
                                * deviations[column];
                byScale += slope * Matern.MATERN52.correlation(reach);
                gradient[length] += slope * Matern.MATERN52.byLogLength(reach) / 2;
            }
            gradient[variance] += byScale / 2;
            if (variance != SHARED) {
                addToCurve(firstSpread(groups), times[column], byScale, gradient);
            }
        }
    }
}
