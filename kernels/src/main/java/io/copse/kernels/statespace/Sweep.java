package io.copse.kernels.statespace;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Filters one segment of a series, recording every step, and then walks back through it. Only the segment's first
 * belief has to be kept between sweeps, so a series of n rows needs about {@code sqrt(n)} matrices, not n.
 */
final class Sweep {
    /** The {@link BackwardInformation} at the walk's present place. */
    final double[] score;

    final double[][] curvature;

    /** After {@link #absorb}: the row's entries of {@code C^-1 y} and the diagonal of {@code C^-1}, C = Cov(y). */
    double weightedResidual;

    double precision;

    /** After {@link #absorb}: {@code N K}, for the row's gain K and the curvature of the rows after it. */
    final double[] curvedGain;

    private final FilterStep[] steps;
    private int first;

    /** The filter after one row. */
    static final class FilterStep {
        final double[] mean;
        final double[][] covariance;
        final double[] loading;
        final double[] gain;
        double time;
        double innovation;
        double innovationVariance;

        FilterStep(int width) {
            mean = new double[width];
            covariance = new double[width][width];
            loading = new double[width];
            gain = new double[width];
        }

        /** Valid until the next segment is recorded. */
        FilteredState belief() {
            return new FilteredState(time, mean, covariance);
        }

        private void record(Filter filter, double now) {
            time = now;
            innovation = filter.innovation;
            innovationVariance = filter.innovationVariance;
            Squares.copy(filter.covariance, covariance);
            double precision = 1 / innovationVariance;
            for (int i = 0; i < mean.length; i++) {
                mean[i] = filter.mean[i];
                loading[i] = filter.loading[i];
                gain[i] = filter.crossCovariance[i] * precision;
            }
        }
    }

    Sweep(int width, int segmentRows) {
        score = new double[width];
        curvature = new double[width][width];
        curvedGain = new double[width];
        steps = new FilterStep[segmentRows + 1];
        for (int i = 0; i < steps.length; i++) {
            steps[i] = new FilterStep(width);
        }
    }

    /** The belief before each segment of the rows. */
    static List<FilteredState> checkpoints(StateSpaceModel model, FilteredState start, Rows rows, int segmentRows) {
        List<FilteredState> checkpoints = new ArrayList<>(List.of(start));
        Filter filter = new Filter(model, start);
        for (int to = segmentRows; to < rows.count(); to += segmentRows) {
            filter.observe(rows, to - segmentRows, to);
            checkpoints.add(filter.belief());
        }
        return checkpoints;
    }

    /** Filters the rows from {@code from} to {@code to - 1} and returns their log likelihood. */
    double record(StateSpaceModel model, FilteredState start, Rows rows, int from, int to) {
        Filter filter = new Filter(model, start);
        first = from;
        steps[0].record(filter, start.time());
        for (int row = from; row < to; row++) {
            filter.observe(rows, row, row + 1);
            after(row).record(filter, rows.points().get(row, StateSpaceModel.TIME));
        }
        return filter.logLikelihood();
    }

    /** For a recorded row, or the one before them. */
    FilterStep after(int row) {
        return steps[row - first + 1];
    }

    double gapBefore(int row) {
        return after(row).time - after(row - 1).time;
    }

    void restart(BackwardInformation hindsight) {
        System.arraycopy(hindsight.score(), 0, score, 0, score.length);
        Squares.copy(hindsight.curvature(), curvature);
    }

    /** Valid until the walk goes on. */
    BackwardInformation hindsight() {
        return new BackwardInformation(score, curvature);
    }

    /** Moves from just after a row to just before it. */
    void absorb(int row) {
        FilterStep step = after(row);
        Squares.multiplyTransposed(curvature, step.gain, curvedGain);
        weightedResidual = step.innovation / step.innovationVariance - Vectors.dot(step.gain, score);
        precision = 1 / step.innovationVariance + Vectors.dot(step.gain, curvedGain);
        Squares.addScaled(score, weightedResidual, step.loading);
        for (int i = 0; i < score.length; i++) {
            Squares.addTwoScaled(
                    curvature[i],
                    precision * step.loading[i] - curvedGain[i],
                    step.loading,
                    -step.loading[i],
                    curvedGain);
        }
    }

    /** Moves from just before a row to just after the previous one. */
    void retreat(int row, Transition transition) {
        if (transition.span(gapBefore(row))) {
            transition.applyTransposed(score);
            transition.propagateBack(curvature);
        }
    }
}
