package io.copse.kernels.likelihood;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * How far the labels keep from one bound of their {@link Support}. A curve that is cut there, and moved to keep its mean, piles up on the bound as its mean nears it or
 * its deviation grows, until its interval is a point. The labels say how much of that to believe.
 *
 * @param gap between the bound and the label that is nearest to it
 * @param mostPiled the greatest probability that a row may put on the bound
 */
public record Clearance(double gap, double mostPiled) implements Serializable {
    /** Believes all of it. */
    static final Clearance NONE = new Clearance(0, 1);

    /**
     * A row may go halfway from the share of such labels among the rows that were predicted near the bound, to all.
     *
     * @param side -1 for the least value, and 1 for the greatest
     * @param nearest among all labels
     */
    static Clearance learn(double bound, int side, double nearest, LatentGaussians heldOut, double[] labels) {
        if (Double.isInfinite(bound)) {
            return NONE;
        }
        double piled = IntStream.range(0, labels.length)
                .filter(row -> side * (bound - heldOut.mean()[row]) < Math.sqrt(heldOut.totalVariance(row)))
                .map(row -> side * (bound - labels[row]) <= 0 ? 1 : 0)
                .average()
                .orElse(0);
        return new Clearance(Math.max(0, side * (bound - nearest)), (1 + piled) / 2);
    }

    static Clearance read(BinaryReader in) {
        Clearance clearance = new Clearance(in.readDouble(), in.readDouble());
        in.require(
                clearance.gap >= 0 && clearance.mostPiled > 0 && clearance.mostPiled <= 1,
                "a bound that cannot be kept");
        return clearance;
    }

    void write(BinaryWriter out) {
        out.writeDouble(gap);
        out.writeDouble(mostPiled);
    }

    /**
     * The least distance of a mean from the bound. It falls off much as that of a Gaussian does which is known to lie inside, and is at most halfway to the labels.
     *
     * @param room the belief's own distance, which is negative beyond the bound
     */
    double leastRoom(double room, double deviation) {
        return gap > 0 && deviation > 0 ? Math.min(gap / 2, deviation / (2 + Math.max(0, -room) / deviation)) : 0;
    }

    /** The deviation at which a shape whose mean has this room piles up as much as it may. */
    double widestDeviation(double room, QuantileCurve shape, int side) {
        if (mostPiled == 1) {
            return Double.POSITIVE_INFINITY;
        }
        double cut = shape.quantile(side < 0 ? mostPiled : 1 - mostPiled);
        double inside = 0;
        for (int node = 0; node < QuantileCurve.NODES; node++) {
            inside += QuantileCurve.weightOf(node) * Math.max(0, side * (cut - shape.valueOf(node)));
        }
        return room / Math.max(Double.MIN_NORMAL, inside);
    }
}
