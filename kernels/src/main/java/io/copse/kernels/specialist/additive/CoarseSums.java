package io.copse.kernels.specialist.additive;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All that the coarse level needs of some rows: the weighted sums of products of its functions, the label and the
 * constant 1, in that order, as a packed {@link Triangle}. Sums over separate rows add up.
 */
public record CoarseSums(double[] products, int knots, long rows) implements Serializable {
    public static CoarseSums of(AdditivePrior prior, Rows rows) {
        KnotBasis basis = new KnotBasis(prior);
        int size = basis.size();
        Matrix products = Matrix.zeros(size + 2, size + 2);
        for (int from = 0; from < rows.count(); from += KnotBasis.BATCH_ROWS) {
            Rows batch = rows.select(IntStream.range(from, Math.min(rows.count(), from + KnotBasis.BATCH_ROWS))
                    .toArray());
            Matrix functions = basis.at(batch.points());
            Matrix weighted = Matrix.zeros(batch.count(), size + 2);
            double[] roots = Arrays.stream(batch.weights()).map(Math::sqrt).toArray();
            for (int column = 0; column < size + 2; column++) {
                for (int row = 0; row < roots.length; row++) {
                    double value =
                            column < size ? functions.get(row, column) : column == size ? batch.labels()[row] : 1;
                    weighted.set(row, column, roots[row] * value);
                }
            }
            products.addProduct(1, weighted, true, weighted, false);
        }
        return new CoarseSums(Triangle.of(products).values(), size, rows.count());
    }

    public CoarseSums plus(CoarseSums other) {
        double[] sum = products.clone();
        Vectors.addScaled(sum, 1, other.products);
        return new CoarseSums(sum, knots, rows + other.rows);
    }

    /** The posterior precision of the coefficients. */
    Cholesky precision(double noiseVariance) {
        double[] scaled = Arrays.stream(products, 0, Triangle.start(knots))
                .map(sum -> sum / noiseVariance)
                .toArray();
        Triangle precision = new Triangle(scaled, knots);
        for (int knot = 0; knot < knots; knot++) {
            precision.addToDiagonal(knot, 1);
        }
        return Cholesky.of(precision);
    }

    /** The precision times the posterior mean of the coefficients. */
    double[] naturalMean(double noiseVariance) {
        return column(knots, noiseVariance);
    }

    /** Each function's weighted mean over the rows. */
    double[] means() {
        return column(knots + 1, products[products.length - 1]);
    }

    private double[] column(int column, double divisor) {
        int from = Triangle.start(column);
        return Arrays.stream(products, from, from + knots)
                .map(sum -> sum / divisor)
                .toArray();
    }
}
