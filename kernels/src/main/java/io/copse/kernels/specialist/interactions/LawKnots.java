package io.copse.kernels.specialist.interactions;

import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/** At least four ascending inputs of a law, between which a cubic through the nearest four stands for it. */
public record LawKnots(double[] inputs) implements Serializable {
    static final int COUNT = 40;
    static final int STENCIL = 4;

    private static final int OUTER_KNOTS = 10;
    private static final double OUTER_GROWTH = 1.6;

    /** Closest near zero, where forces are steepest. */
    static LawKnots ofDistances(double radius) {
        return new LawKnots(Vectors.of(COUNT, knot -> radius * Math.pow(knot / (COUNT - 1.0), 2)));
    }

    /** From {@code -greatest} to {@code greatest}, and further apart beyond the typical speed. */
    static LawKnots ofVelocities(double typical, double greatest) {
        double reach = FastMath.asinh(greatest / typical);
        return new LawKnots(Vectors.of(COUNT, knot -> typical * Math.sinh(reach * (2 * knot / (COUNT - 1.0) - 1))));
    }

    /** With more knots at both ends, ever further apart. */
    LawKnots widened() {
        double[] wide = new double[count() + 2 * OUTER_KNOTS];
        System.arraycopy(inputs, 0, wide, OUTER_KNOTS, count());
        for (int low = OUTER_KNOTS - 1, high = OUTER_KNOTS + count(); low >= 0; low--, high++) {
            wide[low] = wide[low + 1] - OUTER_GROWTH * (wide[low + 2] - wide[low + 1]);
            wide[high] = wide[high - 1] + OUTER_GROWTH * (wide[high - 1] - wide[high - 2]);
        }
        return new LawKnots(wide);
    }

    /** With each gap cut into equal parts. */
    LawKnots divided(int parts) {
        return new LawKnots(Vectors.of((count() - 1) * parts + 1, at -> {
            int knot = at / parts;
            return at % parts == 0
                    ? inputs[knot]
                    : inputs[knot] + (inputs[knot + 1] - inputs[knot]) * (at % parts) / parts;
        }));
    }

    int count() {
        return inputs.length;
    }

    double clamp(double input) {
        return Math.max(inputs[0], Math.min(inputs[count() - 1], input));
    }

    /** Fills in the weights of four knots in a row, and returns the first of them. Beyond an end, that end counts. */
    int stencil(double input, double[] weights) {
        double inside = clamp(input);
        int found = Arrays.binarySearch(inputs, inside);
        int first = Math.max(0, Math.min(count() - STENCIL, (found >= 0 ? found : -found - 2) - 1));
        for (int own = 0; own < STENCIL; own++) {
            double above = 1;
            double below = 1;
            for (int other = 0; other < STENCIL; other++) {
                if (other != own) {
                    above *= inside - inputs[first + other];
                    below *= inputs[first + own] - inputs[first + other];
                }
            }
            weights[own] = above / below;
        }
        return first;
    }

    double interpolate(double[] values, double input) {
        double[] weights = new double[STENCIL];
        int first = stencil(input, weights);
        double sum = 0;
        for (int at = 0; at < STENCIL; at++) {
            sum += weights[at] * values[first + at];
        }
        return sum;
    }
}
