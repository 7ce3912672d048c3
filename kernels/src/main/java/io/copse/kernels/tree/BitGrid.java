package io.copse.kernels.tree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Turns points into keys: each feature is cut into equal steps, and its step number fills a run of the key's bits. The directions of a {@link Rotation} count as further features. */
final class BitGrid {
    private final Rotation rotation;
    private final int[] bits;
    private final int[] lowestBit;
    private final double[] origin;
    private final double[] stepsPerUnit;

    BitGrid(int[] bits, double[] origin, double[] stepsPerUnit) {
        this(Rotation.NONE, bits, origin, stepsPerUnit);
    }

    private BitGrid(Rotation rotation, int[] bits, double[] origin, double[] stepsPerUnit) {
        this.rotation = rotation;
        this.bits = bits;
        this.origin = origin;
        this.stepsPerUnit = stepsPerUnit;
        lowestBit = new int[bits.length + 1];
        for (int feature = 0; feature < bits.length; feature++) {
            lowestBit[feature + 1] = lowestBit[feature] + bits[feature];
        }
    }

    /**
     * A grid over which the points' box is shrunk by a factor between a half and 1 and shifted, both at random. Members
     * on one grid would converge to nearly the same tree. The box always straddles the first cut, so a two-valued
     * feature splits on its first bit.
     */
    static BitGrid random(Points features, Digits digits, Rotation rotation, SplittableRandom random) {
        int[] bits = digits.bitsWith(rotation);
        Points points = rotation.extend(features);
        double[] least = points.least();
        double[] greatest = points.greatest();
        double[] origin = new double[bits.length];
        double[] stepsPerUnit = new double[bits.length];
        for (int feature = 0; feature < bits.length; feature++) {
            double span = (greatest[feature] - least[feature]) / (1 - random.nextDouble() / 2);
            origin[feature] = least[feature] - random.nextDouble() * (span - (greatest[feature] - least[feature]));
            stepsPerUnit[feature] = span > 0 ? (1 << bits[feature]) / span : 0;
        }
        return new BitGrid(rotation, bits, origin, stepsPerUnit);
    }

    static BitGrid read(Digits digits, BinaryReader in) {
        Rotation rotation = Rotation.read(digits.rotated(), in);
        int[] bits = digits.bitsWith(rotation);
        return new BitGrid(rotation, bits, in.readDoubles(bits.length), in.readDoubles(bits.length));
    }

    void write(BinaryWriter out) {
        rotation.write(out);
        out.writeDoubles(origin);
        out.writeDoubles(stepsPerUnit);
    }

    int features() {
        return bits.length;
    }

    int totalBits() {
        return lowestBit[bits.length];
    }

    int bitsOf(int feature) {
        return bits[feature];
    }

    /** The key bit that holds a feature's cut of the given depth; depth 0 halves the grid. */
    int bitAt(int feature, int depth) {
        return lowestBit[feature + 1] - 1 - depth;
    }

    int[] featureOfEachBit() {
        int[] features = new int[totalBits()];
        for (int feature = 0; feature < bits.length; feature++) {
            Arrays.fill(features, lowestBit[feature], lowestBit[feature + 1], feature);
        }
        return features;
    }

    /** A point beyond the grid gets the key of the nearest step. */
    Keys keys(Points points) {
        Keys keys = Keys.zeros(points.count(), totalBits());
        long[] words = keys.words();
        double[] values = rotation.extend(points).values();
        int features = bits.length;
        for (int point = 0; point < points.count(); point++) {
            int at = point * keys.width();
            long word = 0;
            int filled = 0;
            for (int feature = 0; feature < features; feature++) {
                int unbounded = (int) ((values[point * features + feature] - origin[feature]) * stepsPerUnit[feature]);
                long step = Math.max(0, Math.min((1 << bits[feature]) - 1, unbounded));
                word |= step << filled;
                filled += bits[feature];
                if (filled >= Long.SIZE) {
                    words[at++] = word;
                    filled -= Long.SIZE;
                    word = step >>> (bits[feature] - filled);
                }
            }
            if (filled > 0) {
                words[at] = word;
            }
        }
        return keys;
    }
}
