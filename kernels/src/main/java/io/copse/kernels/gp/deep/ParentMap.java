package io.copse.kernels.gp.deep;

import java.util.Arrays;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
/**
 * State-space MAP: the most probable paths of the parents, and the prior's constants with them. The paper optimises the
 * signal too, which rewards shrinking its noise; we integrate it out. A point holds the three constants, and then each
 * parent's standard normal innovations.
 */
record ParentMap(Rows rows, DeepPrior start) implements Objective {
    private static final int CONSTANTS = 3;
    private static final double CONSTANT_DEVIATION = 3;

    /** @param score the log likelihood, less about what the paths' freedom would gain on any rows */
    record Mode(DeepPrior prior, RowMoments[] moments, double score) {}

    Mode search(int evaluations) {
        double[] point = Lbfgs.minimize(this, new double[parameterCount()], evaluations, 0.01).point();
        PathSmoother smoother = smoother(point);
        double squares = Arrays.stream(point, CONSTANTS, point.length).map(value -> value * value).sum();
        return new Mode(priorAt(point), smoother.moments, smoother.logLikelihood - squares);
    }

    int parameterCount() { return CONSTANTS + (start.magnitudeDeviation() > 0 ? 2 : start.lengthDeviation() > 0 ? 1 : 0) * rows.count(); }

    @Override public double evaluate(double[] point, double[] gradient) {
        PathSmoother smoother = smoother(point);
        pullBack(smoother.byLogLength, 0, start.lengthDeviation(), gradient);
        pullBack(smoother.byLogMagnitude, 1, start.magnitudeDeviation(), gradient);
        gradient[2] = -pace() * smoother.byNoise * Math.exp(priorAt(point).logNoise());
        double loss = -smoother.logLikelihood;
        for (int at = 0; at < point.length; at++) {
            double precision = at < CONSTANTS ? Math.pow(pace() / CONSTANT_DEVIATION, 2) : 1;
            loss += precision * point[at] * point[at] / 2;
            gradient[at] += precision * point[at];
        }
        return loss;
    }

    /** A constant bears on every row, so it moves by less than an innovation does. */
    private double pace() { return Math.min(1, 10 / Math.sqrt(rows.count())); }

    private DeepPrior priorAt(double[] point) { return start.withConstants(Vectors.plus(start.constants(), pace(), Arrays.copyOf(point, CONSTANTS))); }

    private PathSmoother smoother(double[] point) {
        DeepPrior prior = priorAt(point);
        return new PathSmoother(rows, prior.noise(), path(point, 0, prior.logLength(), start.lengthDeviation()), path(point, 1, prior.logMagnitude(), start.magnitudeDeviation()));
    }

    private double[] path(double[] point, int parent, double centre, double deviation) {
        double[] path = Vectors.filled(rows.count(), centre);
        double away = 0;
        for (int row = 0; deviation > 0 && row < path.length; row++) {
            double gap = DeepPrior.gap(rows, row);
            away = start.memory(gap) * away + deviation * start.renewal(gap) * point[CONSTANTS + parent * path.length + row];
            path[row] += away;
        }
        return path;
    }

    private void pullBack(double[] byPath, int parent, double deviation, double[] gradient) {
        gradient[parent] = -pace() * Arrays.stream(byPath).sum();
        double carried = 0;
        for (int row = byPath.length - 1; deviation > 0 && row >= 0; row--) {
            double gap = DeepPrior.gap(rows, row);
            carried += byPath[row];
            gradient[CONSTANTS + parent * byPath.length + row] = -deviation * start.renewal(gap) * carried;
            carried *= start.memory(gap);
        }
    }
}
