package io.copse.kernels.gp.changepoint;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.LevelFilter;
import io.copse.kernels.statespace.MaternDynamics;
import io.copse.kernels.statespace.StateSpaceModel;
import java.io.Serializable;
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
        return Vectors.of(times.length, row -> filter.draw(times[row], random.nextGaussian()));
    }

    StateSpaceModel model() {
        return new MaternDynamics(states, length).observed(1, noiseRatio);
    }
}
