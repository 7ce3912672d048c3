package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import java.util.Arrays;

/**
 * State-space MAP: the most probable paths of the parents, and the prior's constants with them. The paper optimises the
 * signal too, which rewards shrinking its noise; we integrate it out. A point holds the three constants, and then each parent's standard normal innovations, followed by those of its own two parents.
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
        return CONSTANTS + (start.magnitudeDeviation() > 0 ? 2 : start.lengthDeviation() > 0 ? 1 : 0) * perParent();
    }

    private int perParent() {
        return (start.hasGrandparents() ? 3 : 1) * rows.count();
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
        return Arrays.stream(states(point, parent, deviation))
                .mapToDouble(state -> centre + deviation * start.link(state.score()))
                .toArray();
    }

    private ParentState[] states(double[] point, int parent, double deviation) {
        int count = rows.count();
        ParentState[] states = new ParentState[count];
        Arrays.fill(states, ParentState.START);
        boolean deeper = start.hasGrandparents();
        for (int row = 0, at = CONSTANTS + parent * perParent(); deviation > 0 && row < count; row++, at++) {
            states[row] = states[Math.max(0, row - 1)].next(
                    start,
                    DeepPrior.gap(rows, row),
                    point[at],
                    deeper ? point[at + count] : 0,
                    deeper ? point[at + 2 * count] : 0);
        }
        return states;
    }

    private void pullBack(double[] point, double[] byPath, int parent, double deviation, double[] gradient) {
        gradient[parent] = -pace() * Arrays.stream(byPath).sum();
        ParentState[] states = states(point, parent, deviation);
        int count = states.length;
        double byScore = 0;
        double byStretch = 0;
        double byGain = 0;
        for (int row = count - 1; deviation > 0 && row >= 0; row--) {
            int at = CONSTANTS + parent * perParent() + row;
            double gap = DeepPrior.gap(rows, row);
            double reach = ParentState.reach(start, gap, states[row].logStretch());
            double memory = Math.exp(-reach);
            double renewal = ParentState.renewal(reach);
            double gain = Math.exp(states[row].logGain());
            byScore -= deviation * byPath[row] * start.linkSlope(states[row].score());
            gradient[at] = renewal * gain * byScore;
            if (start.hasGrandparents()) {
                double above = gap / start.grandparentLength();
                if (memory > 0 && renewal > 0) {
                    byStretch +=
                            byScore * reach * memory * (states[row - 1].score() - memory / renewal * gain * point[at]);
                }
                byGain += gradient[at] * point[at];
                double fresh = DeepPrior.GRANDPARENT_DEVIATION * ParentState.renewal(above);
                gradient[at + count] = fresh * byStretch;
                gradient[at + 2 * count] = fresh * byGain;
                byStretch *= Math.exp(-above);
                byGain *= Math.exp(-above);
            }
            byScore *= memory;
        }
    }
}
