package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Minimum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The marginal likelihood of trials, and the search for the kernel that maximises it. */
public final class TrialEvidence {
    private static final int EVALUATIONS = 60;
    private static final int MOST_SPREAD_EVALUATIONS = 150;
    private static final int LEAST_SPREAD_EVALUATIONS = 15;
    /** The search for a spread keeps its evaluations times the cube of the common values below this. */
    private static final double SPREAD_WORK = 4e9;
    /** For each knot, what a varying spread must add to the log likelihood. By chance it adds less than 1. */
    private static final double LEAST_GAIN = 1.5;

    /** Labels that all start from one value have only rounding for a deviation there. */
    private static final double MOST_START = 4;

    /** A log likelihood that adds its gradient. */
    public interface Evidence {
        double evaluate(TrialKernel kernel, double[] gradient);
    }

    private TrialEvidence() {}

    /**
     * First with a constant spread, which stays unless a varying one is clearly better.
     *
     * @param measured trials whose scatter suggests where the spread starts; none for counts
     */
    public static TrialKernel learn(
            double[] grid, int[] groups, List<TrialScatter> measured, Evidence evidence, double tolerance) {
        TrialKernel constant = TrialKernel.usual(grid, groups, false);
        Minimum plain = search(constant, evidence, EVALUATIONS, tolerance);
        TrialKernel varying = TrialKernel.usual(grid, groups, true);
        int evaluations = (int) Math.max(
                LEAST_SPREAD_EVALUATIONS, Math.min(MOST_SPREAD_EVALUATIONS, SPREAD_WORK / Math.pow(varying.size(), 3)));
        Minimum rich = search(
                varying.startingFrom(plain.point(), logDeviations(varying, measured)),
                evidence,
                evaluations,
                tolerance);
        return rich.value() < plain.value() - LEAST_GAIN * varying.spreadKnots().length
                ? varying.with(rich.point())
                : constant.with(plain.point());
    }

    /** It adds the gradient. For trials that stand for counts at their mode, that includes how the mode moves with the kernel. */
    public static double logLikelihood(TrialKernel kernel, List<TrialScatter> trials, double[] gradient) {
        int size = kernel.size();
        List<Trial.Design> designs =
                trials.stream().map(alike -> alike.mean().design(kernel)).toList();
        List<Matrix> inverses = new ArrayList<>();
        double[] sums = new double[size + Triangle.start(size)];
        double logLikelihood = 0;
        for (int at = 0; at < trials.size(); at++) {
            TrialScatter alike = trials.get(at);
            Cholesky factor = alike.mean().factor(kernel);
            Matrix inverse = factor.inverse().toSymmetric();
            inverses.add(inverse);
            PooledTrials.add(alike, designs.get(at), inverse, size, sums);
            double[] mean = alike.mean().values();
            logLikelihood -= (Vectors.dot(inverse.values(), alike.scatter().values())
                            + alike.count()
                                    * (Vectors.dot(mean, inverse.times(mean))
                                            + factor.logDeterminant()
                                            + mean.length * Math.log(2 * Math.PI)))
                    / 2;
        }
        CommonCurves common = new CommonCurves(PooledTrials.of(kernel, sums));
        Matrix whitening = common.explained(Matrix.identity(size));
        Matrix explained = common.prior.times(whitening);
        Matrix covariance = common.prior.copy();
        covariance.addProduct(-1, explained, false, explained, true);

        // A count's curvature grows with its rate, so a shift of the mode costs half its variance.
        List<double[]> drags = new ArrayList<>();
        double[] totalDrag = new double[size];
        List<Matrix> doubts = new ArrayList<>();
        for (int at = 0; at < trials.size(); at++) {
            Trial trial = trials.get(at).mean();
            int[] columns = designs.get(at).columns();
            Matrix own = new Matrix(
                    Vectors.of(
                            columns.length * columns.length,
                            entry -> covariance.get(columns[entry % columns.length], columns[entry / columns.length])),
                    columns.length,
                    columns.length);
            Matrix pulled = inverses.get(at).times(designs.get(at).weights());
            Matrix doubt = pulled.times(own).timesTranspose(pulled);
            Vectors.addScaled(doubt.values(), -1, inverses.get(at).values());
            doubts.add(doubt);
            double[] noises = trial.noises();
            drags.add(Vectors.of(
                    noises.length,
                    row -> trial.ofCounts() ? -noises[row] * (1 + noises[row] * doubt.get(row, row)) / 2 : 0));
            designs.get(at)
                    .addTransposed(trials.get(at).count(), inverses.get(at).times(drags.get(at)), totalDrag);
        }
        double[] dragWeights = common.weightsFor(totalDrag);
        double[] commonDrag = common.prior.times(dragWeights);
        for (int at = 0; at < trials.size(); at++) {
            TrialScatter alike = trials.get(at);
            Matrix inverse = inverses.get(at);
            double[] weights = inverse.times(
                    Vectors.plus(alike.mean().values(), -1, designs.get(at).times(common.mean)));
            double[] shift = inverse.times(
                    Vectors.plus(drags.get(at), -1, designs.get(at).times(commonDrag)));
            Matrix byOwn = doubts.get(at).scale(alike.count() / 2);
            byOwn.addProduct(
                    alike.count(),
                    Matrix.ofColumn(Vectors.plus(shift, 0.5, weights)),
                    false,
                    Matrix.ofRow(weights),
                    false);
            if (alike.count() > 1) {
                byOwn.addProduct(0.5, inverse.times(alike.scatter()), false, inverse, false);
            }
            double[] times = alike.mean().times(kernel);
            kernel.addOwnGradient(times, byOwn, gradient);
            for (int row = 0; row < times.length && !alike.mean().ofCounts(); row++) {
                kernel.addNoiseGradient(
                        times[row], byOwn.get(row, row) * alike.mean().noises()[row], gradient);
            }
        }
        Matrix byCommon = whitening.timesTranspose(whitening).scale(-0.5);
        byCommon.addProduct(
                1,
                Matrix.ofColumn(Vectors.plus(dragWeights, 0.5, common.weights)),
                false,
                Matrix.ofRow(common.weights),
                false);
        kernel.addCommonGradient(byCommon, gradient);
        return logLikelihood + common.logGain;
    }

    /** At each knot, of the values about their mean at each time, and about the mean over the knots. */
    private static double[] logDeviations(TrialKernel kernel, List<TrialScatter> trials) {
        int points = kernel.grid().length;
        double[][] moments = new double[3][points];
        for (TrialScatter alike : trials) {
            int[] places = alike.mean().places();
            for (int row = 0; row < places.length; row++) {
                double value = alike.mean().values()[row];
                moments[0][places[row]] += alike.count();
                moments[1][places[row]] += alike.count() * value;
                moments[2][places[row]] +=
                        alike.count() * value * value + alike.scatter().get(row, row);
            }
        }
        double[] squares = new double[kernel.spreadKnots().length];
        double[] freedoms = new double[squares.length];
        IntStream.range(0, points).filter(at -> moments[0][at] > 1).forEach(at -> {
            double[] shares = Knots.shares(kernel.spreadKnots(), kernel.grid()[at]);
            Vectors.addScaled(squares, moments[2][at] - moments[1][at] * moments[1][at] / moments[0][at], shares);
            Vectors.addScaled(freedoms, moments[0][at] - 1, shares);
        });
        double[] logs = Vectors.of(squares.length, knot -> Math.log(squares[knot] / freedoms[knot]) / 2);
        double usual = Arrays.stream(logs).filter(Double::isFinite).average().orElse(0);
        return Arrays.stream(logs)
                .map(log -> Double.isFinite(log) ? Math.max(-MOST_START, Math.min(MOST_START, log - usual)) : 0)
                .toArray();
    }

    private static Minimum search(TrialKernel start, Evidence evidence, int evaluations, double tolerance) {
        return Lbfgs.minimize(
                (point, gradient) -> {
                    TrialKernel kernel = start.with(point);
                    double[] rise = new double[point.length];
                    try {
                        double loss = kernel.penalty(gradient) - evidence.evaluate(kernel, rise);
                        Vectors.addScaled(gradient, -1, rise);
                        return loss;
                    } catch (ArithmeticException overflow) {
                        return Double.POSITIVE_INFINITY;
                    }
                },
                start.parameters(),
                evaluations,
                tolerance);
    }
}
