package io.copse.kernels.specialist.changepoint;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.LevelFilter;
import io.copse.kernels.statespace.MaternDynamics;
import io.copse.kernels.statespace.StateLayout;
import io.copse.kernels.statespace.StateSpaceModel;
import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;

/**
 * How a series moves when nothing changes: a line, a Matérn process and noise, at any level and on any scale.
 *
 * @param states 1 for the exponential kernel, 2 for Matérn 3/2 and 3 for Matérn 5/2
 * @param noiseRatio the noise's variance over that of the process
 * @param slopeDeviation of the line's slope, in the process's deviations per unit of time; 0 for a level line
 */
public record Baseline(int states, double length, double noiseRatio, double slopeDeviation) implements Serializable {
    public Baseline(int states, double length, double noiseRatio) {
        this(states, length, noiseRatio, 0);
    }

    /** Values at ascending times, from a process of level 0 and variance 1. */
    public double[] simulate(double[] times, SplittableRandom random) {
        LevelFilter filter = new LevelFilter(model(times[0]));
        return Vectors.of(times.length, row -> filter.draw(times[row], random.nextGaussian()));
    }

    /** For a segment that begins at a time. Without a slope, the state is laid out as running streams have saved it. */
    StateSpaceModel model(double start) {
        MaternDynamics wandering = new MaternDynamics(states, length);
        return slopeDeviation == 0
                ? wandering.observed(1, noiseRatio)
                : new Sloped(
                        wandering,
                        new StateLayout(
                                List.of(new StateLayout.DiagonalBlock(states, 1), new StateLayout.DiagonalBlock(1, 1))),
                        start,
                        slopeDeviation,
                        noiseRatio);
    }

    /** What the line has risen by over a time, by a filter of this baseline's model. */
    double rise(LevelFilter filter, double elapsed) {
        return slopeDeviation == 0 ? 0 : elapsed * slopeDeviation * filter.state(states);
    }

    private record Sloped(
            MaternDynamics wandering, StateLayout layout, double start, double slopeDeviation, double noiseVariance)
            implements StateSpaceModel {
        @Override
        public void transition(int block, double gap, double[] matrix) {
            if (block == 0) {
                wandering.transition(gap, matrix);
            } else {
                matrix[0] = 1;
            }
        }

        @Override
        public void loading(Points points, int row, double[] loading) {
            loading[0] = 1;
            loading[wandering.size()] = slopeDeviation * (points.get(row, TIME) - start);
        }
    }
}
