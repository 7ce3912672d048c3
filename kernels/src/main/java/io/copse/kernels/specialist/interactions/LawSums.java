package io.copse.kernels.specialist.interactions;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that the velocities say of the laws' values at their knots. The likelihood of any prior then costs nothing of the data's size.
 *
 * @param products the sums of products of each law's knot weights in turn and, last, of the observed velocity
 * @param logDeterminant what the laws that have been integrated out contribute
 */
record LawSums(Matrix products, int rows, double logDeterminant) {
    private static final int KNOTS = LawKnots.COUNT;

    static LawSums of(List<Encounter> encounters, LawDesign design) {
        List<LawKnots> knots = design.knots();
        int size = knots.size() * KNOTS + 1;
        Matrix products = Matrix.zeros(size, size);
        double[] sums = products.values();
        double[] row = new double[size];
        int[] used = new int[size];
        int rows = 0;
        for (Encounter encounter : encounters) {
            for (int axis = 0; axis < encounter.axes(); axis++, rows++) {
                Arrays.fill(row, 0);
                for (int law = 0; law < knots.size(); law++) {
                    design.addKnotWeights(encounter, law, axis, knots.get(law), row);
                }
                row[size - 1] = encounter.next(axis);
                for (int j = 0, count = 0; j < size; j++) {
                    if (row[j] != 0) {
                        used[count++] = j;
                        for (int at = 0; at < count; at++) {
                            sums[j * size + used[at]] += row[used[at]] * row[j];
                        }
                    }
                }
            }
        }
        return new LawSums(products.mirrorUpper(), rows, 0);
    }

    /** Integrates out one of the laws that remain, given the {@link LawPrior#root} of its prior. */
    LawSums without(int law, Matrix root) {
        int from = law * KNOTS;
        int size = products.rows() - KNOTS;
        Matrix crossed = products.block(0, from, products.rows(), KNOTS).timesTranspose(root);
        Cholesky posterior = plusIdentity(root.times(crossed.block(from, 0, KNOTS, KNOTS)));
        Matrix explained = Matrix.zeros(size, KNOTS);
        Matrix rest = Matrix.zeros(size, size);
        for (int i = 0; i < size; i++) {
            int source = i < from ? i : i + KNOTS;
            for (int knot = 0; knot < KNOTS; knot++) {
                explained.set(i, knot, crossed.get(source, knot));
            }
            for (int j = 0; j < size; j++) {
                rest.set(j, i, products.get(j < from ? j : j + KNOTS, source));
            }
        }
        posterior.whitenRows(explained);
        rest.addProduct(-1, explained, false, explained, true);
        return new LawSums(rest, rows, logDeterminant + posterior.logDeterminant());
    }

    /** Integrates out every law but the one that is kept, or all if that is negative. */
    LawSums onlyOf(int kept, List<Matrix> roots) {
        LawSums rest = this;
        for (int law = roots.size() - 1; law >= 0; law--) {
            rest = law == kept ? rest : rest.without(law, roots.get(law));
        }
        return rest;
    }

    /** Once no law remains: the negative log likelihood at the best noise variance, but for a constant. */
    double loss() {
        return (logDeterminant + rows * Math.log(Math.max(Double.MIN_NORMAL, products.get(0, 0)) / rows)) / 2;
    }

    /** R, where R R' is the posterior covariance of all knots as a multiple of the noise variance. */
    Matrix posteriorRoot(List<Matrix> roots) {
        int size = roots.size() * KNOTS;
        Matrix prior = Matrix.zeros(size, size);
        for (int law = 0; law < roots.size(); law++) {
            prior.addBlock(law * KNOTS, law * KNOTS, roots.get(law).transposed());
        }
        return plusIdentity(
                        prior.transposeTimes(products.block(0, 0, size, size).times(prior)))
                .whitenRows(prior);
    }

    private static Cholesky plusIdentity(Matrix symmetric) {
        Triangle sum = Triangle.of(symmetric);
        IntStream.range(0, sum.size()).forEach(at -> sum.addToDiagonal(at, 1));
        return Cholesky.of(sum);
    }
}
