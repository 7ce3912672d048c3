package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Laplace's method for trials of counts. Each trial finds its own mode given the shared curve, which then takes a Newton
 * step on their sums. The paper moves all curves at once by L-BFGS, which would keep them on one machine.
 */
public final class CountCurves {
    private static final int MOST_STEPS = 30;
    private static final double LONGEST_STEP = 1.5;

    /** The shared curve that the trials' modes were found for, and what they say of it. */
    public record SharedMode(double[] curve, PooledTrials pooled) implements Serializable {}

    private final List<CountTrial> trials;
    private final double tolerance;
    private double[] latest;

    CountCurves(List<CountTrial> trials, double tolerance) {
        this.trials = trials;
        this.tolerance = tolerance;
        latest = new double[trials.get(0).counts().length];
    }

    /** Learns the kernel from some trials, and returns their mode under it. */
    public static SharedMode learn(double[] grid, List<CountTrial> trials) {
        CountCurves curves = new CountCurves(trials, 1e-2);
        TrialKernel kernel = TrialKernel.learn(grid, curves::logEvidence, 0.1);
        return mode(kernel, curves.latest, shared -> sums(modes(kernel, shared, trials), grid.length), 1e-2);
    }

    public static List<CountTrial.TrialMode> modes(TrialKernel kernel, double[] shared, List<CountTrial> trials) {
        Matrix own = kernel.covariance(TrialKernel.OWN, kernel.grid());
        return trials.stream().map(trial -> trial.mode(own, shared)).toList();
    }

    /** The trials' naturalMeans on the shared curve, and then their precisions, for adding to those of others. */
    public static ExactSums sums(List<CountTrial.TrialMode> modes, int points) {
        ExactSums sums = new ExactSums(points + Triangle.start(points));
        for (CountTrial.TrialMode mode : modes) {
            sums.addAll(0, mode.factor().solve(mode.values()));
            sums.addAll(points, mode.factor().inverse().values());
        }
        return sums;
    }

    /** Newton's method on the shared curve.
     *
     * @param pass gives the {@link #sums} of all trials for a shared curve */
    public static SharedMode mode(
            TrialKernel kernel, double[] start, Function<double[], ExactSums> pass, double tolerance) {
        double[] curve = start;
        for (int step = 0; ; step++) {
            double[] sums = pass.apply(curve).values();
            Cholesky precision =
                    Cholesky.of(new Triangle(Arrays.copyOfRange(sums, curve.length, sums.length), curve.length));
            PooledTrials pooled = new PooledTrials(
                    kernel,
                    precision.solve(Arrays.copyOf(sums, curve.length)),
                    precision.inverse().values());
            double[] shift = Vectors.plus(new TrialCurves(pooled).meanOnGrid(), -1, curve);
            double length = CountTrial.largest(shift);
            if (length < tolerance || step == MOST_STEPS) {
                return new SharedMode(curve, pooled);
            }
            curve = Vectors.plus(curve, Math.min(1, LONGEST_STEP / length), shift);
        }
    }

    /** Without the counts' factorials. It adds the gradient, which includes how the mode moves with the kernel. */
    double logEvidence(TrialKernel kernel, double[] gradient) {
        int points = latest.length;
        List<CountTrial.TrialMode> modes = new ArrayList<>();
        SharedMode shared = mode(
                kernel,
                latest,
                curve -> {
                    modes.clear();
                    modes.addAll(modes(kernel, curve, trials));
                    return sums(modes, points);
                },
                tolerance);
        Cholesky pooled = shared.pooled.factor();
        Matrix noise = new Triangle(shared.pooled.noise(), points).toSymmetric();
        Matrix pooledInverse = pooled.inverse().toSymmetric();
        Matrix covariance = kernel.covariance(TrialKernel.SHARED, kernel.grid())
                .times(pooledInverse)
                .times(noise);
        double[] total = pooled.solve(shared.pooled.sight());
        latest = new TrialCurves(shared.pooled).meanOnGrid();
        // The first term carries the trials' posteriors from the curve that they were found for to the mode.
        double evidence = Vectors.dot(total, Vectors.plus(latest, -1, shared.curve))
                - Vectors.dot(total, latest) / 2
                - (pooled.logDeterminant() - Cholesky.of(Triangle.of(noise)).logDeterminant()) / 2;

        Matrix byOwn = Matrix.zeros(points, points);
        List<double[]> drags = new ArrayList<>();
        double[] totalDrag = new double[points];
        for (CountTrial.TrialMode mode : modes) {
            Matrix precision = mode.factor().inverse().toSymmetric();
            Matrix doubted = precision.times(covariance).times(precision);
            Vectors.addScaled(doubted.values(), -1, precision.values());
            Vectors.addScaled(byOwn.values(), 0.5, doubted.values());
            // The evidence's slope by the curve, through the curvature, times the noise.
            double[] noises = mode.noises();
            double[] drag = Vectors.of(points, at -> -noises[at] * (1 + noises[at] * doubted.get(at, at)) / 2);
            drags.add(drag);
            Vectors.addScaled(totalDrag, 1, precision.times(drag));
            evidence += mode.logPosterior()
                    - (mode.factor().logDeterminant()
                                    - Arrays.stream(noises).map(Math::log).sum())
                            / 2;
        }
        double[] sharedDrag = covariance.times(totalDrag);
        double[] totalShift = new double[points];
        for (int trial = 0; trial < modes.size(); trial++) {
            CountTrial.TrialMode mode = modes.get(trial);
            double[] weights = mode.factor().solve(Vectors.plus(mode.values(), -1, latest));
            double[] shift = mode.factor().solve(Vectors.plus(drags.get(trial), -1, sharedDrag));
            Vectors.addScaled(totalShift, 1, shift);
            byOwn.addProduct(
                    1, Matrix.ofColumn(Vectors.plus(shift, 0.5, weights)), false, Matrix.ofRow(weights), false);
        }
        Matrix byShared = pooledInverse.scale(-0.5);
        byShared.addProduct(
                1, Matrix.ofColumn(Vectors.plus(totalShift, 0.5, total)), false, Matrix.ofRow(total), false);
        kernel.addGradient(TrialKernel.SHARED, byShared, gradient);
        kernel.addGradient(TrialKernel.OWN, byOwn, gradient);
        return evidence;
    }
}
