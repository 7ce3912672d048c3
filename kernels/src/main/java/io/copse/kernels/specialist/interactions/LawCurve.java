package io.copse.kernels.specialist.interactions;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.stream.Stream;

/**
 * One law's posterior, as a table. Beyond its ends, which lie far outside the data, the nearer end answers.
 *
 * @param means at the knots with each gap cut into {@link #PARTS}
 * @param logVariances at the knots
 */
public record LawCurve(LawKnots knots, LawKnots fineKnots, double[] means, double[] logVariances)
        implements Serializable {
    static final int PARTS = 8;

    public static LawCurve read(BinaryReader in) {
        LawKnots knots = new LawKnots(in.readDoubles());
        in.require(knots.count() >= LawKnots.STENCIL, "a law with too few knots");
        LawKnots fine = knots.divided(PARTS);
        return new LawCurve(knots, fine, in.readDoubles(fine.count()), in.readDoubles(knots.count()));
    }

    public void write(BinaryWriter out) {
        Stream.of(knots.inputs(), means, logVariances).forEach(out::writeDoubles);
    }

    public double mean(double input) {
        return fineKnots.interpolate(means, input);
    }

    public double variance(double input) {
        return Math.exp(knots.interpolate(logVariances, input));
    }
}
