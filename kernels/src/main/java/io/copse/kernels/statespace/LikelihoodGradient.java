package io.copse.kernels.statespace;

import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.StateSpaceModel.Differentiable;
import io.copse.kernels.statespace.Sweep.FilterStep;
import java.util.Arrays;
import java.util.List;

/**
 * The log likelihood and its exact gradient for all parameters at once, from one walk back through the filter. This
 * extends the score of Koopman and Shephard (1992), "Exact score for time series models in state space form", from
 * variances to the transition and the loading. An instance is one thread's workspace.
 */
public final class LikelihoodGradient {
    /** A series whose covariances take no more doubles than this is recorded whole and filtered only once. */
    private static final int CACHED_DOUBLES = 1 << 18;

    private final StateLayout layout;
    private final int segmentRows;
    private final Sweep sweep;
    private final double[][] moved;
    private final double[] movedScore;
    private final double[] direction;
    private final double[] byLoading;

    /** Derivatives by A, summed while the gap repeats: its diagonal, and the rest of each block. */
    private final double[] byDiagonal;

    private final double[][] byBlock;
    private double pendingGap = Double.NaN;

    /** For models of one layout and series of about this many rows. */
    public LikelihoodGradient(StateLayout layout, int rows) {
        this.layout = layout;
        int width = layout.width();
        segmentRows = Math.max(1, Math.min(rows, Math.max((int) Math.sqrt(rows), CACHED_DOUBLES / (width * width))));
        sweep = new Sweep(width, segmentRows);
        moved = new double[width][width];
        movedScore = new double[width];
        direction = new double[width];
        byLoading = new double[width];
        byDiagonal = new double[width];
        byBlock = layout.newMatrices();
    }

    /** Returns the log likelihood of sorted rows and adds its gradient. */
    public double evaluate(Differentiable model, Rows rows, double[] gradient) {
        List<FilteredState> checkpoints =
                Sweep.checkpoints(model, FilteredState.prior(layout.width()), rows, segmentRows);
        Transition transition = Transition.of(model);
        sweep.restart(BackwardInformation.none(layout.width()));
        double logLikelihood = 0;
        double byNoise = 0;
        for (int segment = checkpoints.size() - 1; segment >= 0; segment--) {
            int from = segment * segmentRows;
            int to = Math.min(rows.count(), from + segmentRows);
            logLikelihood += sweep.record(model, checkpoints.get(segment), rows, from, to);
            for (int row = to - 1; row >= from; row--) {
                sweep.absorb(row);
                double byRowNoise =
                        (sweep.weightedResidual * sweep.weightedResidual - sweep.precision) / rows.weights()[row];
                byNoise += byRowNoise;
                addLoadingGradient(model, sweep.after(row), gradient);
                model.addRowGradient(rows.points(), row, byLoading, byRowNoise / 2, gradient);
                double gap = sweep.gapBefore(row);
                if (transition.span(gap)) {
                    if (gap != pendingGap) {
                        flushTransitionGradient(model, gradient);
                        pendingGap = gap;
                    }
                    accumulateByTransition(sweep.after(row - 1), transition);
                }
                sweep.retreat(row, transition);
            }
        }
        flushTransitionGradient(model, gradient);
        model.addNoiseGradient(byNoise / 2, gradient);
        return logLikelihood;
    }

    /** By h: {@code u m - K + P (u r + N K)}, with the belief and the hindsight just after the row. */
    private void addLoadingGradient(Differentiable model, FilterStep step, double[] gradient) {
        double residual = sweep.weightedResidual;
        for (int i = 0; i < direction.length; i++) {
            double laterScore = sweep.score[i] - residual * step.loading[i];
            direction[i] = residual * laterScore + sweep.curvedGain[i];
        }
        Squares.multiplyTransposed(step.covariance, direction, byLoading);
        Squares.addTwoScaled(byLoading, residual, step.mean, -1, step.gain);
        model.addLoadingGradient(step.loading, byLoading, gradient);
    }

    /** By A: {@code r (m + W' r)' - N W} with {@code W = A (P - I)}, of which only A's own blocks are needed. */
    private void accumulateByTransition(FilterStep earlier, Transition transition) {
        Squares.copy(earlier.covariance, moved);
        for (int i = 0; i < moved.length; i++) {
            moved[i][i] -= 1;
        }
        transition.applyToRows(moved);
        Squares.multiplyTransposed(moved, sweep.score, movedScore);
        Squares.addScaled(movedScore, 1, earlier.mean);
        Squares.addProducts(byDiagonal, 1, sweep.score, movedScore);
        for (int i = 0; i < moved.length; i++) {
            Squares.addProducts(byDiagonal, -1, sweep.curvature[i], moved[i]);
        }
        for (int block = 0; block < byBlock.length; block++) {
            int size = layout.size(block);
            for (int at = layout.start(block); size > 1 && at < layout.start(block + 1); at += size) {
                accumulateOffDiagonal(byBlock[block], size, at);
            }
        }
    }

    private void accumulateOffDiagonal(double[] byMatrix, int size, int at) {
        for (int i = 0; i < size; i++) {
            double[] curvature = sweep.curvature[at + i];
            for (int j = 0; j < size; j++) {
                if (i != j) {
                    double sum = sweep.score[at + i] * movedScore[at + j];
                    for (int k = 0; k < curvature.length; k++) {
                        sum -= curvature[k] * moved[k][at + j];
                    }
                    byMatrix[i * size + j] += sum;
                }
            }
        }
    }

    private void flushTransitionGradient(Differentiable model, double[] gradient) {
        for (int block = 0; block < byBlock.length && !Double.isNaN(pendingGap); block++) {
            int size = layout.size(block);
            for (int at = layout.start(block); at < layout.start(block + 1); at += size) {
                for (int i = 0; i < size; i++) {
                    byBlock[block][i * size + i] += byDiagonal[at + i];
                }
            }
            model.addTransitionGradient(block, pendingGap, byBlock[block], gradient);
            Arrays.fill(byBlock[block], 0);
        }
        Arrays.fill(byDiagonal, 0);
        pendingGap = Double.NaN;
    }
}
