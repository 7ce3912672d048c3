package io.copse.kernels.optimize;

import java.util.ArrayList;
import java.util.List;

/** The limited-memory estimate of the inverse Hessian, applied by the two-loop recursion. */
final class Curvature {
    private static final int REMEMBERED_STEPS = 12;

    /** A step tells of the curvature only if its cosine with the change of gradient is safely positive. */
    private static final double LEAST_COSINE = 1e-8;

    private record Secant(double[] step, double[] gradientChange, double product) {}

    private final List<Secant> history = new ArrayList<>();

    boolean isEmpty() {
        return history.isEmpty();
    }

    void forget() {
        history.clear();
    }

    /** Remembers a step along which the slope rose. Any other shows the estimate to be wrong, so it starts afresh. */
    void observe(double[] step, double[] gradientChange) {
        double product = dot(step, gradientChange);
        if (!(product > LEAST_COSINE * Math.sqrt(dot(step, step) * dot(gradientChange, gradientChange)))) {
            forget();
            return;
        }
        if (history.size() == REMEMBERED_STEPS) {
            history.remove(0);
        }
        history.add(new Secant(step, gradientChange, product));
    }

    double[] descentDirection(double[] gradient) {
        double[] direction = plus(new double[gradient.length], -1, gradient);
        if (isEmpty()) {
            return direction;
        }
        double[] shares = new double[history.size()];
        for (int k = shares.length - 1; k >= 0; k--) {
            Secant secant = history.get(k);
            shares[k] = dot(secant.step, direction) / secant.product;
            direction = plus(direction, -shares[k], secant.gradientChange);
        }
        Secant newest = history.get(shares.length - 1);
        double scale = newest.product / dot(newest.gradientChange, newest.gradientChange);
        direction = plus(new double[gradient.length], scale, direction);
        for (int k = 0; k < shares.length; k++) {
            Secant secant = history.get(k);
            direction =
                    plus(direction, shares[k] - dot(secant.gradientChange, direction) / secant.product, secant.step);
        }
        return direction;
    }

    /** A new vector: base + factor * change. */
    static double[] plus(double[] base, double factor, double[] change) {
        double[] sum = new double[base.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = base[i] + factor * change[i];
        }
        return sum;
    }

    static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }
}
