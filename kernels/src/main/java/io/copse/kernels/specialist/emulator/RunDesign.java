package io.copse.kernels.specialist.emulator;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;

/**
 * Where a simulator was run.
 *
 * @param inputs standardised
 * @param weights a run of weight w has 1/w of the nugget
 */
public record RunDesign(Points inputs, double[] weights) implements Serializable {
    /** With fewer runs, a prediction's variance is barely finite. */
    public static final int LEAST_RUNS = 5;

    public static RunDesign read(BinaryReader in, int dimensions) {
        double[] weights = in.readDoubles();
        in.require(weights.length >= LEAST_RUNS, "too few runs");
        double[] inputs = in.readDoubles();
        in.require(inputs.length == (long) weights.length * dimensions, "runs without their inputs");
        return new RunDesign(new Points(inputs, weights.length, dimensions), weights);
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(weights);
        out.writeDoubles(inputs.values());
    }

    public int runs() {
        return inputs.count();
    }

    /** Of Student's t: an output's level takes one run. */
    public int freedom() {
        return runs() - 1;
    }
}
