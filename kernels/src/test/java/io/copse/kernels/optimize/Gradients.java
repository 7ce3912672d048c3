package io.copse.kernels.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

/** Checks a gradient against central differences. */
public final class Gradients {
    private static final double STEP = 1e-5;

    private Gradients() {}

    public static void check(Objective objective, double[] point) {
        check(objective, point, 1e-6);
    }

    public static void check(Objective objective, double[] point, double tolerance) {
        double[] gradient = new double[point.length];
        objective.evaluate(point, gradient);
        for (int at = 0; at < point.length; at++) {
            double[] above = point.clone();
            double[] below = point.clone();
            above[at] += STEP;
            below[at] -= STEP;
            double expected = (objective.evaluate(above, new double[point.length])
                            - objective.evaluate(below, new double[point.length]))
                    / (2 * STEP);
            assertThat(gradient[at])
                    .as("entry %d", at)
                    .isCloseTo(expected, within(tolerance * (1 + Math.abs(expected))));
        }
    }
}
