package io.copse.kernels.statespace;

import io.copse.kernels.data.Rows;
import java.util.Arrays;

/**
 * The covariance K of a model at sorted rows, and the Cholesky factor L of K plus noise, as the recorded steps of one
 * filter. Every product and solve is then a pass or two that is linear in the rows and in the state size (Fang and Gu,
 * "The inverse Kalman filter"). The paper multiplies by K as {@code L L'} less the noise; we run its two recursions with
 * the noise taken to infinity, which is the same product with no subtraction to lose digits in.
 */
public final class KalmanFactor {
    private final StateLayout layout;
    private final int states;
    private final int count;
    private final double[] loadings;
    private final double[] gains;
    private final double[] deviations;

    /** For each block, its transition into each row, one matrix after another. */
    private final double[][] transitions;

    /** The rows' labels play no part. */
    public KalmanFactor(StateSpaceModel model, Rows rows) {
        layout = model.layout();
        states = layout.states();
        count = rows.count();
        loadings = new double[Math.multiplyExact(count, states)];
        gains = new double[loadings.length];
        deviations = new double[count];
        transitions = new double[layout.blockCount()][];
        Arrays.setAll(transitions, block -> new double[count * layout.size(block) * layout.size(block)]);
        Filter filter = new Filter(model);
        for (int row = 0; row < count; row++) {
            boolean moved = filter.advanceTo(rows.points().get(row, StateSpaceModel.TIME));
            recordTransition(row, moved, filter.transition);
            filter.update(rows, row);
            deviations[row] = Math.sqrt(filter.innovationVariance);
            for (int i = 0; i < states; i++) {
                loadings[row * states + i] = filter.loading[i];
                gains[row * states + i] = filter.crossCovariance[i] / filter.innovationVariance;
            }
        }
    }

    /** {@code L^-1 v}: the standardised innovations, had v been the labels. */
    public double[] whiten(double[] values) {
        double[] whitened = new double[count];
        double[] state = new double[states];
        double[] scratch = new double[states];
        for (int row = 0; row < count; row++) {
            move(row, false, state, scratch);
            double innovation = values[row] - dot(loadings, row, state);
            add(state, innovation, gains, row);
            whitened[row] = innovation / deviations[row];
        }
        return whitened;
    }

    /** {@code L v}, which undoes {@link #whiten}. Of independent standard normals it makes a draw of the labels. */
    public double[] colour(double[] whitened) {
        double[] values = new double[count];
        double[] state = new double[states];
        double[] scratch = new double[states];
        for (int row = 0; row < count; row++) {
            move(row, false, state, scratch);
            double innovation = whitened[row] * deviations[row];
            values[row] = dot(loadings, row, state) + innovation;
            add(state, innovation, gains, row);
        }
        return values;
    }

    /** {@code (K + noise)^-1 v}. */
    public double[] solve(double[] values) {
        double[] solution = whiten(values);
        double[] state = new double[states];
        double[] scratch = new double[states];
        for (int row = count - 1; row >= 0; row--) {
            solution[row] = solution[row] / deviations[row] - dot(gains, row, state);
            add(state, solution[row], loadings, row);
            move(row, true, state, scratch);
        }
        return solution;
    }

    /** {@code K v}, without noise. */
    public double[] multiply(double[] values) {
        double[] product = new double[count];
        double[] state = new double[states];
        double[] scratch = new double[states];
        for (int row = 0; row < count; row++) {
            move(row, false, state, scratch);
            add(state, values[row], loadings, row);
            product[row] = dot(loadings, row, state);
        }
        Arrays.fill(state, 0);
        for (int row = count - 1; row >= 0; row--) {
            product[row] += dot(loadings, row, state);
            add(state, values[row], loadings, row);
            move(row, true, state, scratch);
        }
        return product;
    }

    /** {@link #multiply} for each column of a matrix at once, which is several times faster than one by one. */
    public double[][] multiplyColumns(double[][] values) {
        int columns = values[0].length;
        double[][] product = new double[count][columns];
        double[][] state = new double[states][columns];
        double[][] spare = new double[states][columns];
        for (int row = 0; row < count; row++) {
            moveColumns(row, false, state, spare);
            load(row, values[row], state);
            readOut(row, state, product[row]);
        }
        state = new double[states][columns];
        for (int row = count - 1; row >= 0; row--) {
            readOut(row, state, product[row]);
            load(row, values[row], state);
            moveColumns(row, true, state, spare);
        }
        return product;
    }

    private void load(int row, double[] values, double[][] state) {
        for (int i = 0; i < states; i++) {
            if (loadings[row * states + i] != 0) {
                Squares.addScaled(state[i], loadings[row * states + i], values);
            }
        }
    }

    private void readOut(int row, double[][] state, double[] sums) {
        for (int i = 0; i < states; i++) {
            if (loadings[row * states + i] != 0) {
                Squares.addScaled(sums, loadings[row * states + i], state[i]);
            }
        }
    }

    private void moveColumns(int row, boolean backwards, double[][] state, double[][] spare) {
        for (int block = 0; block < transitions.length; block++) {
            int size = layout.size(block);
            layout.applyToRows(block, transitions[block], row * size * size, backwards, state, spare);
        }
    }

    private void recordTransition(int row, boolean moved, Transition transition) {
        for (int block = 0; block < transitions.length; block++) {
            int size = layout.size(block);
            int at = row * size * size;
            if (moved) {
                System.arraycopy(transition.matrices[block], 0, transitions[block], at, size * size);
            }
            for (int i = 0; !moved && i < size; i++) {
                transitions[block][at + i * size + i] = 1;
            }
        }
    }

    private void move(int row, boolean backwards, double[] state, double[] scratch) {
        for (int block = 0; block < transitions.length; block++) {
            int size = layout.size(block);
            layout.apply(block, transitions[block], row * size * size, backwards, state, scratch);
        }
    }

    private double dot(double[] vectors, int row, double[] state) {
        if (states == 2) {
            return vectors[2 * row] * state[0] + vectors[2 * row + 1] * state[1];
        }
        double sum = 0;
        for (int i = 0; i < states; i++) {
            sum += vectors[row * states + i] * state[i];
        }
        return sum;
    }

    private void add(double[] state, double scale, double[] vectors, int row) {
        if (states == 2) {
            state[0] += scale * vectors[2 * row];
            state[1] += scale * vectors[2 * row + 1];
            return;
        }
        for (int i = 0; i < states; i++) {
            state[i] += scale * vectors[row * states + i];
        }
    }
}
