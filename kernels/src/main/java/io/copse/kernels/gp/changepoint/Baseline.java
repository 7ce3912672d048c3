package io.copse.kernels.gp.changepoint;

import io.copse.kernels.data.Points;
import io.copse.kernels.statespace.LevelFilter;
import io.copse.kernels.statespace.MaternDynamics;
import io.copse.kernels.statespace.StateLayout;
import io.copse.kernels.statespace.StateSpaceModel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * How a series moves when nothing changes: a Matérn process plus noise, at any level and on any scale.
 *
 * @param states 1 for the exponential kernel, 2 for Matérn 3/2 and 3 for Matérn 5/2
 * @param noiseRatio the noise's variance over that of the process
 */
public record Baseline(int states, double length, double noiseRatio) implements Serializable {
    /** Values at ascending times, from a process of level 0 and variance 1. */
    public double[] simulate(double[] times, SplittableRandom random) {
        LevelFilter filter = new LevelFilter(model());
        double[] values = new double[times.length];
        Arrays.setAll(values, row -> filter.draw(times[row], random.nextGaussian()));
        return values;
    }

    StateSpaceModel model() {
        return new BaselineModel(
                new StateLayout(List.of(new StateLayout.DiagonalBlock(states, 1))),
                new MaternDynamics(states, length),
                noiseRatio);
    }

    private record BaselineModel(StateLayout layout, MaternDynamics dynamics, double noiseVariance)
            implements StateSpaceModel {
        @Override
        public void transition(int block, double gap, double[] matrix) {
            dynamics.transition(gap, matrix);
        }

        @Override
        public void loading(Points points, int row, double[] loading) {
            loading[0] = 1;
        }
    }
}
