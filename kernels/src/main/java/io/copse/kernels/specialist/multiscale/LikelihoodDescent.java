package io.copse.kernels.specialist.multiscale;

import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.optimize.Lbfgs;
import java.util.Arrays;

/**
 * One run of L-BFGS on the marginal likelihood. Hundreds of parameters can overfit it, so the result is the step that
 * predicted the held-out rows best, and the run ends when those have long stopped gaining.
 */
final class LikelihoodDescent {
    /** Evaluations without a gain on the held-out rows before the run ends. */
    private static final int PATIENCE = 40;

    private static final double TOLERANCE_PER_ROW = 1e-5;

    /** The prior variance of the kernel's log parameters about their start. It matters only with very few rows. */
    private static final double KERNEL_PRIOR_VARIANCE = 4;

    private final MultiscaleGp start;
    private final RowSource source;
    private final Rows heldOut;
    /** Every basis function answers to the kernel's parameters, so these take shorter steps than the others. */
    private final double kernelStep;

    private double lowestLoss = Double.POSITIVE_INFINITY;
    private MultiscaleGp best;
    private double bestScore = Double.POSITIVE_INFINITY;
    private int sinceBest;

    private LikelihoodDescent(MultiscaleGp start, RowSource source, Rows heldOut) {
        this.start = start;
        this.source = source;
        this.heldOut = heldOut;
        best = start;
        kernelStep = 1 / Math.sqrt(start.basisSize());
    }

    /**
     * @param heldOut rows that are not in the source; if there are none, the likelihood alone decides
     * @param free how many of the leading {@link Parameters} may change
     */
    static MultiscaleGp run(MultiscaleGp start, RowSource source, Rows heldOut, int free, int evaluations) {
        LikelihoodDescent descent = new LikelihoodDescent(start, source, heldOut);
        Lbfgs.minimize(descent::evaluate, new double[free], evaluations, TOLERANCE_PER_ROW);
        return descent.best;
    }

    /** The loss per row, as a function of the move from the start. NaN at every trial point ends the search. */
    private double evaluate(double[] move, double[] gradient) {
        if (sinceBest++ > PATIENCE) {
            return Double.NaN;
        }
        double[] values = start.parameters().values().clone();
        for (int at = 0; at < move.length; at++) {
            values[at] += stepOf(at) * move[at];
        }
        Parameters parameters = start.parameters().with(values);
        WeightStatistics evidence = WeightStatistics.of(parameters, source);
        if (!Double.isFinite(evidence.misfit())) {
            return Double.NaN;
        }
        double loss = evidence.loss();
        double[] slopes = Gradient.of(parameters, evidence, source);
        for (int at = 0; at < parameters.kernelLength(); at++) {
            double change = kernelStep * move[at];
            loss += change * change / (2 * KERNEL_PRIOR_VARIANCE);
            slopes[at] += change / KERNEL_PRIOR_VARIANCE;
        }
        Arrays.setAll(gradient, at -> stepOf(at) * slopes[at] / evidence.rows());
        if (loss < lowestLoss) {
            lowestLoss = loss;
            consider(new MultiscaleGp(parameters, evidence));
        }
        return loss / evidence.rows();
    }

    private double stepOf(int parameter) {
        return parameter < start.parameters().kernelLength() ? kernelStep : 1;
    }

    private void consider(MultiscaleGp candidate) {
        Posterior posterior = candidate.predict(heldOut.points());
        double score = 0;
        for (int row = 0; row < heldOut.count(); row++) {
            double variance = posterior.variance()[row] + candidate.noiseVariance() / heldOut.weights()[row];
            double error = heldOut.labels()[row] - posterior.mean()[row];
            score += Math.log(variance) + error * error / variance;
        }
        if (score <= bestScore) {
            best = candidate;
            bestScore = score;
            sinceBest = 0;
        }
    }
}
