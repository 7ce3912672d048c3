package io.copse.kernels.specialist.doublysparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.statespace.Transition;
import io.copse.kernels.temporal.SeriesModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A process of one input, seen through its states at knots. Interval i ends at knot i, and the last is open. Within one,
 * the process is a linear function of the state before it and of the standard normal innovation that leads to the next
 * state, plus an independent rest. The paper conditions on both states, which needs the inverse of a step's noise.
 */
public final class KnotChain {
    /** A step's noise is singular for a fixed season, and nearly so between close knots. */
    private static final double JITTER = 1e-13;

    private final SeriesModel model;
    private final double[] knots;
    private final int states;
    private final List<KnotStep> steps = new ArrayList<>();

    /** The next state is {@code onward} times the state and the innovation, one above the other. */
    private record KnotStep(Matrix onward, Matrix whitening) {}

    /** At least one knot, ascending and distinct. */
    public KnotChain(SeriesModel model, double[] knots) {
        this.model = model;
        this.knots = knots;
        states = model.layout().states();
        Transition transition = Transition.of(model);
        for (int interval = 0; interval <= knots.length; interval++) {
            boolean inner = interval > 0 && interval < knots.length;
            steps.add(step(
                    inner && transition.span(knots[interval] - knots[interval - 1])
                            ? dense(transition)
                            : Matrix.zeros(states, states)));
        }
    }

    /** All the distinct values if they are few enough, and otherwise some at even ranks, with both ends. NaN is passed over. */
    public static double[] knotsAmong(double[] values, int most) {
        double[] distinct = Arrays.stream(values)
                .filter(Double::isFinite)
                .map(value -> value + 0.0)
                .sorted()
                .distinct()
                .toArray();
        return distinct.length == 0
                ? new double[1]
                : distinct.length <= most
                        ? distinct
                        : Vectors.of(most, knot -> distinct[(int) ((long) knot * (distinct.length - 1) / (most - 1))]);
    }

    static KnotChain read(BinaryReader in) {
        SeriesModel model = SeriesModel.read(in, List.of());
        double[] knots = in.readDoubles();
        in.require(knots.length > 0, "a process without knots");
        return new KnotChain(model, knots);
    }

    void write(BinaryWriter out) {
        model.write(out);
        out.writeDoubles(knots);
    }

    public SeriesModel model() {
        return model;
    }

    public double[] knots() {
        return knots;
    }

    int states() {
        return states;
    }

    int intervals() {
        return steps.size();
    }

    /** The numbers that an interval holds of a Gaussian: a packed symmetric matrix, and then a vector. */
    int stride() {
        return Triangle.start(2 * states) + 2 * states;
    }

    Matrix onward(int interval) {
        return steps.get(interval).onward;
    }

    /** The conditional of the process at one input. One thread's workspace. */
    final class Conditional {
        int interval;
        double rest;
        final double[] weights = new double[2 * states];

        private final Transition before = Transition.of(model);
        private final Transition after = Transition.of(model);
        private final Points point = Points.zeros(1, 1);
        private final double[] loading = new double[model.layout().width()];
        private final double[] moved = new double[loading.length];

        /** At NaN, all is rest. */
        void moveTo(double input) {
            int found = Arrays.binarySearch(knots, input + 0.0);
            interval = found >= 0 ? found + 1 : -found - 1;
            point.set(0, 0, Double.isFinite(input) ? input : 0);
            model.loading(point, 0, loading);
            Arrays.fill(weights, 0);
            Arrays.fill(moved, 0);
            if (interval > 0 && Double.isFinite(input)) {
                System.arraycopy(loading, 0, moved, 0, states);
                boolean apart = before.span(input - knots[interval - 1]);
                if (apart) {
                    before.applyTransposed(moved);
                }
                System.arraycopy(moved, 0, weights, 0, states);
                if (apart) {
                    before.apply(moved);
                }
            }
            Arrays.setAll(moved, state -> loading[state] - moved[state]);
            rest = Vectors.dot(loading, moved);
            if (interval < knots.length && Double.isFinite(input) && after.span(knots[interval] - input)) {
                after.apply(moved);
                Matrix whitening = steps.get(interval).whitening;
                for (int innovation = 0; innovation < states; innovation++) {
                    double weight = 0;
                    for (int state = 0; state <= innovation; state++) {
                        weight += whitening.get(state, innovation) * moved[state];
                    }
                    weights[states + innovation] = weight;
                    rest -= weight * weight;
                }
            }
            rest = Math.max(0, rest);
        }

        /** Adds a Gaussian factor in the process's value here, given by its natural parameters, to its interval's sums. */
        void addSite(double precision, double naturalMean, ExactSums sums) {
            int at = interval * stride();
            for (int column = 0; column < weights.length; column++) {
                for (int row = 0; row <= column; row++) {
                    sums.add(at++, precision * weights[row] * weights[column]);
                }
            }
            for (double weight : weights) {
                sums.add(at++, naturalMean * weight);
            }
        }
    }

    private Matrix dense(Transition transition) {
        Matrix matrix = Matrix.zeros(states, states);
        for (int column = 0; column < states; column++) {
            double[] unit = new double[model.layout().width()];
            unit[column] = 1;
            transition.apply(unit);
            System.arraycopy(unit, 0, matrix.values(), column * states, states);
        }
        return matrix;
    }

    private KnotStep step(Matrix transition) {
        Matrix noise = Matrix.identity(states).scale(1 + JITTER);
        noise.addProduct(-1, transition, false, transition, true);
        Cholesky root = Cholesky.of(Triangle.of(noise));
        Matrix onward = Matrix.zeros(states, 2 * states);
        onward.addBlock(0, 0, transition);
        onward.addBlock(0, states, root.upper().transposed());
        return new KnotStep(onward, root.whitenRows(Matrix.identity(states)));
    }
}
