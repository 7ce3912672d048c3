package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;

/** The posterior of the shared curve, and of any trial beside it, at any times. Safe for use by many threads. */
public final class TrialCurves {
    private final TrialKernel kernel;
    private final Matrix sharedOnGrid;
    private final Cholesky pooled;
    private final double[] weights;
    private final double[] meanOnGrid;

    /** The two curves are correlated, so their variances do not add up to that of their sum. */
    public record TrialParts(LatentGaussians shared, LatentGaussians own, LatentGaussians sum) {}

    public TrialCurves(PooledTrials trials) {
        kernel = trials.kernel();
        sharedOnGrid = kernel.covariance(TrialKernel.SHARED, kernel.grid());
        pooled = trials.factor();
        weights = pooled.solve(trials.sight());
        meanOnGrid = sharedOnGrid.times(weights);
    }

    public double[] meanOnGrid() {
        return meanOnGrid.clone();
    }

    /** What {@link #ofTrial} needs of a trial's noise at each point. Gaussian trials share one. */
    public Cholesky factor(double[] noises) {
        return kernel.factorOwn(noises);
    }

    public TrialParts ofNewTrial(double[] times) {
        return parts(
                times,
                Matrix.zeros(times.length, weights.length),
                new double[weights.length],
                new double[times.length]);
    }

    /** For one of the pooled trials. */
    public TrialParts ofTrial(double[] times, double[] values, Cholesky factor) {
        Matrix whitened = factor.whitenRows(kernel.covariance(TrialKernel.OWN, times));
        double[] explained = whitened.rowSquares();
        return parts(times, factor.backSubstituteRows(whitened), values, explained);
    }

    /** Given the shared curve, the own one is the smoothing weights times what that leaves of the values. */
    private TrialParts parts(double[] times, Matrix smoothing, double[] values, double[] explained) {
        Matrix shared = kernel.covariance(TrialKernel.SHARED, times);
        Matrix smoothed = smoothing.times(sharedOnGrid);
        double[] sharedMean = shared.times(weights);
        double[] ownMean = smoothing.times(Vectors.plus(values, -1, meanOnGrid));
        double[] priorOwn = smoothed.rowDots(smoothing);
        double[] priorCross = shared.rowDots(smoothing);
        pooled.whitenRows(shared);
        pooled.whitenRows(smoothed);
        double[] seenShared = shared.rowSquares();
        double[] seenOwn = smoothed.rowSquares();
        double[] seenCross = shared.rowDots(smoothed);
        double[] sharedVariance =
                Vectors.of(times.length, at -> Math.max(0, kernel.variance(TrialKernel.SHARED) - seenShared[at]));
        double[] ownVariance = Vectors.of(
                times.length,
                at -> Math.max(0, kernel.variance(TrialKernel.OWN) - explained[at] + priorOwn[at] - seenOwn[at]));
        double[] sumVariance = Vectors.of(
                times.length,
                at -> Math.max(0, sharedVariance[at] + ownVariance[at] - 2 * (priorCross[at] - seenCross[at])));
        return new TrialParts(
                new LatentGaussians(sharedMean, sharedVariance, new double[times.length]),
                new LatentGaussians(ownMean, ownVariance, new double[times.length]),
                new LatentGaussians(Vectors.plus(sharedMean, 1, ownMean), sumVariance, new double[times.length]));
    }
}
