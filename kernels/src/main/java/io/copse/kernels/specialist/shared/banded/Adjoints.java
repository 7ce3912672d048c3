package io.copse.kernels.specialist.shared.banded;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;

/**
 * Each operator's reverse mode: from the derivative of some number by its result, those by its operands. An entry in the
 * lower half of a symmetric matrix stands for its mirror image too.
 */
public final class Adjoints {
    /** The derivatives by an operator's first and second operand. */
    public record Operands<A, B>(A first, B second) {}

    private Adjoints() {}

    public static Operands<Band, Band> ofProduct(Band left, Band right, Band byResult) {
        return new Operands<>(
                byResult.times(right.transposed(), left.lower(), left.upper()),
                left.transposed().times(byResult, right.lower(), right.upper()));
    }

    public static Operands<Band, double[]> ofProduct(Band left, double[] vector, double[] byResult) {
        return new Operands<>(
                Band.outer(byResult, vector, left.lower(), left.upper()),
                left.transposed().times(byResult));
    }

    public static Operands<double[], double[]> ofOuter(double[] left, double[] right, Band byResult) {
        return new Operands<>(byResult.times(right), byResult.transposed().times(left));
    }

    public static Operands<Band, double[]> ofWhiten(BandFactor factor, double[] result, double[] byResult) {
        double[] byVector = factor.backSubstitute(byResult);
        return new Operands<>(negatedOuter(byVector, result, factor), byVector);
    }

    public static Operands<Band, double[]> ofBackSubstitute(BandFactor factor, double[] result, double[] byResult) {
        double[] byVector = factor.whiten(byResult);
        return new Operands<>(negatedOuter(result, byVector, factor), byVector);
    }

    /** The substitution runs backwards over the entries that the result depends on. */
    public static Operands<Band, Band> ofWhiten(BandFactor factor, Band right, Band byResult) {
        Band root = factor.root();
        Band solved = factor.whiten(right, byResult.lower(), Math.max(byResult.upper(), right.upper()));
        Band bySolved = Band.of(root.size(), solved.lower(), solved.upper(), byResult::get);
        Band byRoot = Band.zeros(root.size(), root.lower(), 0);
        for (int row = root.size() - 1; row >= 0; row--) {
            for (int column = solved.first(row); column <= solved.last(row); column++) {
                double byLeft = bySolved.get(row, column) / root.get(row, row);
                bySolved.values()[bySolved.origin(row) + column] = byLeft;
                for (int inner = Math.max(root.first(row), column - solved.upper()); inner <= row; inner++) {
                    byRoot.add(row, inner, -byLeft * solved.get(inner, column));
                    if (inner < row) {
                        bySolved.add(inner, column, -byLeft * root.get(row, inner));
                    }
                }
            }
        }
        return new Operands<>(byRoot, Band.of(root.size(), right.lower(), right.upper(), bySolved::get));
    }

    /** Of {@link BandFactor#attempt}. */
    public static Band ofFactor(BandFactor factor, Band byRoot) {
        Band root = factor.root();
        Band result = byRoot.copy();
        double[] by = result.values();
        for (int row = root.size() - 1; row >= 0; row--) {
            int from = root.first(row);
            int origin = root.origin(row);
            for (int column = row; column >= from; column--) {
                int other = root.origin(column);
                double entry = by[origin + column] / root.values()[other + column] / (column == row ? 2 : 1);
                by[other + column] -= entry * root.values()[origin + column];
                by[origin + column] = entry;
                Band.addScaled(by, origin + from, -entry, root.values(), other + from, column - from);
                Band.addScaled(by, other + from, -entry, root.values(), origin + from, column - from);
            }
        }
        return result;
    }

    /** Of {@link BandFactor#inverseBand}, by the root. */
    public static Band ofInverseBand(BandFactor factor, Band inverse, Band byInverse) {
        Band root = factor.root();
        Band by = byInverse.copy();
        Band byRoot = Band.zeros(root.size(), root.lower(), 0);
        for (int later = 0; later < root.size(); later++) {
            for (int earlier = root.first(later); earlier <= later; earlier++) {
                double pivot = root.get(earlier, earlier);
                double entry = by.get(later, earlier) / pivot;
                byRoot.add(
                        earlier,
                        earlier,
                        -entry * (inverse.get(later, earlier) + (earlier == later ? 1 / (pivot * pivot) : 0)));
                for (int inner = earlier + 1; inner <= Math.min(root.size() - 1, earlier + root.lower()); inner++) {
                    byRoot.add(inner, earlier, -entry * inverse.get(Math.max(inner, later), Math.min(inner, later)));
                    by.add(Math.max(inner, later), Math.min(inner, later), -entry * root.get(inner, earlier));
                }
            }
        }
        return byRoot;
    }

    /** Of {@link BandFactor#fromInverseBand}. */
    public static Band ofFromInverseBand(Band inverse, Band byRoot) {
        Band by = Band.zeros(inverse.size(), inverse.lower(), 0);
        for (int column = 0; column < inverse.size(); column++) {
            int start = column;
            Cholesky window = BandFactor.window(inverse, column);
            double[] solved = BandFactor.firstColumnOfInverse(window);
            double[] bySolved =
                    Vectors.of(solved.length, below -> byRoot.get(start + below, start) / Math.sqrt(solved[0]));
            bySolved[0] -= Vectors.dot(bySolved, solved) / (2 * solved[0]);
            double[] back = window.solve(bySolved);
            for (int row = 0; row < solved.length; row++) {
                for (int other = 0; other < solved.length; other++) {
                    by.add(start + Math.max(row, other), start + Math.min(row, other), -back[row] * solved[other]);
                }
            }
        }
        return by;
    }

    private static Band negatedOuter(double[] left, double[] right, BandFactor factor) {
        return Band.outer(
                Vectors.of(left.length, at -> -left[at]), right, factor.root().lower(), 0);
    }
}
