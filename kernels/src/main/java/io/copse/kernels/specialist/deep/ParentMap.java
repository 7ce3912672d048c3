package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import java.util.Arrays;

/**
 * State-space MAP: the most probable paths of the parents, and the prior's constants with them. The paper optimises the
 * signal too, which rewards shrinking its noise; we integrate it out. A point holds the three constants, and then each
 * parent's standard normal innovations.
 */
record ParentMap(Rows rows, DeepPrior start) implements Objective {
    private static final int CONSTANTS = 3;
    private static final double CONSTANT_DEVIATION = 3;

    record Mode(DeepPrior prior, RowMoments[] moments) {}

    Mode search(int evaluations) {
        double[] point = Lbfgs.minimize(this, new double[parameterCount()], evaluations, 0.01)
                .point();
        return new Mode(priorAt(point), smoother(point).moments);
    }

    int parameterCount() {
        return CONSTANTS + (start.magnitudeDeviation() > 0 ? 2 : start.lengthDeviation() > 0 ? 1 : 0) * rows.count();
    }

    @Override
    public double evaluate(double[] point, double[] gradient) {
        PathSmoother smoother = smoother(point);
        pullBack(point, smoother.byLogLength, 0, start.lengthDeviation(), gradient);
        pullBack(point, smoother.byLogMagnitude, 1, start.magnitudeDeviation(), gradient);
        gradient[2] = start.rough()
                ? 0
                : -pace() * smoother.byNoise * Math.exp(priorAt(point).logNoise());
        double loss = -smoother.logLikelihood;
        for (int at = 0; at < point.length; at++) {
            double precision = at < CONSTANTS ? Math.pow(pace() / CONSTANT_DEVIATION, 2) : 1;
            loss += precision * point[at] * point[at] / 2;
            gradient[at] += precision * point[at];
        }
        return loss;
    }

    /** A constant bears on every row, so it moves by less than an innovation does. */
    private double pace() {
        return Math.min(1, 10 / Math.sqrt(rows.count()));
    }

    private DeepPrior priorAt(double[] point) {
        double[] moves = Arrays.copyOf(point, CONSTANTS);
        // A rough signal with a length for each row could pass through every label, so its noise is held.
        moves[2] = start.rough() ? 0 : moves[2];
        return start.withConstants(Vectors.plus(start.constants(), pace(), moves));
    }

    private PathSmoother smoother(double[] point) {
        DeepPrior prior = priorAt(point);
        return new PathSmoother(
                rows,
                prior,
                path(point, 0, prior.logLength(), start.lengthDeviation()),
                path(point, 1, prior.logMagnitude(), start.magnitudeDeviation()));
    }

    private double[] path(double[] point, int parent, double centre, double deviation) {
        return Arrays.stream(scores(point, parent, deviation))
                .map(score -> centre + deviation * start.link(score))
                .toArray();
    }

    private double[] scores(double[] point, int parent, double deviation) {
        double[] scores = new double[rows.count()];
        for (int row = 0; deviation > 0 && row < scores.length; row++) {
            double gap = DeepPrior.gap(rows, row);
            scores[row] = (row == 0 ? 0 : start.memory(gap) * scores[row - 1])
                    + start.renewal(gap) * point[CONSTANTS + parent * scores.length + row];
        }
        return scores;
    }

    private void pullBack(double[] point, double[] byPath, int parent, double deviation, double[] gradient) {
        gradient[parent] = -pace() * Arrays.stream(byPath).sum();
        double carried = 0;
        double[] scores = scores(point, parent, deviation);
        for (int row = byPath.length - 1; deviation > 0 && row >= 0; row--) {
            double gap = DeepPrior.gap(rows, row);
            carried += byPath[row] * start.linkSlope(scores[row]);
            gradient[CONSTANTS + parent * byPath.length + row] = -deviation * start.renewal(gap) * carried;
            carried *= start.memory(gap);
        }
    }
}
