package io.copse.kernels.tree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A rising map of one feature onto [0, 1], part min-max scaling and part ranks. The paper uses min-max alone, which
 * lets an outlier use up the leading bits; ranks alone tear apart a column that is mostly one value.
 *
 * @param knots strictly ascending feature values; the map is linear between them and constant outside
 */
public record Warp(double[] knots, double[] images) implements Serializable {
    private static final int INTERVALS = 32;
    private static final double RANK_SHARE = 0.2;

    public static Warp of(double[] sorted) {
        int last = sorted.length - 1;
        double[] knots = new double[INTERVALS + 1];
        double[] ranks = new double[INTERVALS + 1];
        int count = 0;
        for (int from = 0, to = 0; from <= INTERVALS; from = ++to) {
            knots[count] = sorted[(int) ((long) last * from / INTERVALS)];
            while (to < INTERVALS && sorted[(int) ((long) last * (to + 1) / INTERVALS)] == knots[count]) {
                to++;
            }
            ranks[count++] = (from + to) / 2.0;
        }
        double[] images = new double[count];
        for (int knot = 1; knot < count; knot++) {
            images[knot] = RANK_SHARE * (ranks[knot] - ranks[0]) / (ranks[count - 1] - ranks[0])
                    + (1 - RANK_SHARE) * (knots[knot] - knots[0]) / (knots[count - 1] - knots[0]);
        }
        return new Warp(Arrays.copyOf(knots, count), images);
    }

    public static Warp read(BinaryReader in) {
        double[] knots = in.readDoubles();
        in.require(knots.length > 0, "a feature without quantiles");
        return new Warp(knots, in.readDoubles(knots.length));
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(knots);
        out.writeDoubles(images);
    }

    public Warp times(double factor) {
        return new Warp(
                knots, Arrays.stream(images).map(image -> image * factor).toArray());
    }

    public double apply(double value) {
        if (value <= knots[0]) {
            return images[0];
        }
        if (value >= knots[knots.length - 1]) {
            return images[knots.length - 1];
        }
        int below = 0;
        for (int span = knots.length - 1; span > 1; span -= span / 2) {
            below = knots[below + span / 2] <= value ? below + span / 2 : below;
        }
        double along = (value - knots[below]) / (knots[below + 1] - knots[below]);
        return images[below] + along * (images[below + 1] - images[below]);
    }
}
