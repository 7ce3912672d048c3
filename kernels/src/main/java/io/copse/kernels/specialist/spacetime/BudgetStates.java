package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.MaternDynamics;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.Arrays;

/**
 * The rows of a matrix of states: each state of each term at every site, and then some linear effects. States are
 * whitened in time, so under the prior those of one site are independent, and only a term's first is ever read.
 */
record BudgetStates(FieldKernel kernel, int sites, int effects) {
    int count() {
        return firstEffect() + effects;
    }

    int terms() {
        return kernel.orders().length;
    }

    int first(int term) {
        return sites * Arrays.stream(kernel.orders(), 0, term).sum();
    }

    int firstEffect() {
        return first(terms());
    }

    /** Row by row. A gap that is not a number leaves nothing. */
    double[] transition(int term, double gap) {
        int order = kernel.orders()[term];
        double[] matrix = new double[order * order];
        if (!Double.isNaN(gap)) {
            new MaternDynamics(order, kernel.length(term, StateSpaceModel.TIME)).transition(gap, matrix);
        }
        return matrix;
    }

    /** The transition over a gap, or its transpose, times each column; and then the columns of another matrix. */
    Matrix movedBeside(Matrix columns, double gap, boolean transposed, Matrix appended) {
        int height = count();
        Matrix moved = Matrix.zeros(height, columns.columns() + appended.columns());
        double[] source = columns.values();
        double[] target = moved.values();
        for (int term = 0; term < terms(); term++) {
            int order = kernel.orders()[term];
            int first = first(term);
            double[] transition = transition(term, gap);
            for (int start = first; start < source.length; start += height) {
                for (int to = 0; to < order; to++) {
                    for (int from = 0; from < order; from++) {
                        double factor = transition[transposed ? from * order + to : to * order + from];
                        for (int site = 0; site < sites; site++) {
                            target[start + to * sites + site] += factor * source[start + from * sites + site];
                        }
                    }
                }
            }
        }
        for (int start = firstEffect(); start < source.length; start += height) {
            System.arraycopy(source, start, target, start, effects);
        }
        System.arraycopy(appended.values(), 0, target, source.length, appended.values().length);
        return moved;
    }

    /** What readings at some sites see of each column, given their loadings on the effects. */
    Matrix observe(Matrix columns, int[] at, Matrix loadings) {
        Matrix seen = loadings.times(columns.block(firstEffect(), 0, effects, columns.columns()));
        for (int term = 0; term < terms(); term++) {
            int first = first(term);
            for (int column = 0; column < columns.columns(); column++) {
                for (int reading = 0; reading < at.length; reading++) {
                    seen.add(reading, column, columns.get(first + at[reading], column));
                }
            }
        }
        return seen;
    }

    /** A column for each sum: what it multiplies each state by. */
    Matrix loadings(BudgetActions actions, Matrix onEffects) {
        Matrix dense = actions.dense();
        Matrix loadings = Matrix.zeros(count(), actions.count());
        for (int term = 0; term < terms(); term++) {
            int first = first(term);
            for (int sum = 0; sum < dense.columns(); sum++) {
                for (int reading = 0; reading < dense.rows(); reading++) {
                    loadings.add(first + actions.sites()[reading], sum, dense.get(reading, sum));
                }
            }
        }
        loadings.addBlock(firstEffect(), 0, onEffects);
        return loadings;
    }
}
