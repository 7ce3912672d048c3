package io.copse.kernels.gp;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The oracle: kernels from their textbook formulas, and Gaussian conditioning by LU decomposition. */
public final class TextbookGp {
    private TextbookGp() {}

    /** Rows in the unit cube, with uneven weights. */
    public static Rows randomRows(int count, int dimensions, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return new Rows(
                new Points(random.doubles((long) count * dimensions).toArray(), count, dimensions),
                random.doubles(count, -1, 2).toArray(),
                random.doubles(count, 0.3, 3).toArray());
    }

    public static RealMatrix covariance(Kernel kernel, Points left, Points right) {
        RealMatrix matrix = new Array2DRowRealMatrix(left.count(), right.count());
        for (int i = 0; i < left.count(); i++) {
            for (int j = 0; j < right.count(); j++) {
                for (Kernel.ScaledProduct product : kernel.products()) {
                    double value = Math.exp(product.logVariance());
                    for (Factor factor : product.factors()) {
                        value *= value(factor, left, i, right, j);
                    }
                    matrix.addToEntry(i, j, value);
                }
            }
        }
        return matrix;
    }

    public static RealMatrix withNoise(RealMatrix latent, Kernel kernel, Rows rows) {
        RealMatrix noisy = latent.copy();
        for (int row = 0; row < rows.count(); row++) {
            noisy.addToEntry(row, row, kernel.noiseVariance() / rows.weights()[row]);
        }
        return noisy;
    }

    public static RealMatrix labelCovariance(Kernel kernel, Rows rows) {
        return withNoise(covariance(kernel, rows.points(), rows.points()), kernel, rows);
    }

    public static RealMatrix inverse(RealMatrix matrix) {
        return new LUDecomposition(matrix, 0).getSolver().getInverse();
    }

    public static double loss(RealMatrix labelCovariance, double[] labels) {
        RealVector y = new ArrayRealVector(labels);
        return (y.dotProduct(inverse(labelCovariance).operate(y))
                        + Math.log(new LUDecomposition(labelCovariance, 0).getDeterminant())
                        + labels.length * Math.log(2 * Math.PI))
                / 2;
    }

    public static Posterior posterior(Kernel kernel, Rows rows, Points queries) {
        return posterior(
                labelCovariance(kernel, rows),
                rows.labels(),
                covariance(kernel, queries, rows.points()),
                covariance(kernel, queries, queries));
    }

    public static Posterior posterior(RealMatrix labelCovariance, double[] labels, RealMatrix cross, RealMatrix prior) {
        RealMatrix gains = cross.multiply(inverse(labelCovariance));
        Posterior posterior = Posterior.zeros(prior.getRowDimension());
        for (int query = 0; query < prior.getRowDimension(); query++) {
            RealVector gain = gains.getRowVector(query);
            posterior.mean()[query] = gain.dotProduct(new ArrayRealVector(labels));
            posterior.priorVariance()[query] = prior.getEntry(query, query);
            posterior.variance()[query] = prior.getEntry(query, query) - gain.dotProduct(cross.getRowVector(query));
        }
        return posterior;
    }

    /** Column after column. */
    public static double[] posteriorCovariance(Kernel kernel, Rows rows, Points queries) {
        RealMatrix cross = covariance(kernel, queries, rows.points());
        RealMatrix explained =
                cross.multiply(inverse(labelCovariance(kernel, rows))).multiply(cross.transpose());
        return flat(covariance(kernel, queries, queries).subtract(explained));
    }

    /** Column after column. */
    public static double[] flat(RealMatrix matrix) {
        return Arrays.stream(matrix.transpose().getData())
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static double value(Factor factor, Points left, int i, Points right, int j) {
        double sum = 0;
        for (int index = 0; index < factor.axes().length; index++) {
            double x = left.get(i, factor.axes()[index]);
            double z = right.get(j, factor.axes()[index]);
            double length = factor.form() == Form.COSINE ? 1 : Math.exp(factor.logLengths()[index]);
            sum += switch (factor.form()) {
                case LINEAR -> x * z / (length * length);
                case COSINE -> factor.frequencies()[index] * (x - z);
                case PERIODIC -> Math.pow(Math.sin(factor.frequencies()[index] * (x - z) / 2) / length, 2);
                default -> Math.pow((x - z) / length, 2);
            };
        }
        return switch (factor.form()) {
            case MATERN12 -> Math.exp(-Math.sqrt(sum));
            case MATERN32 -> (1 + Math.sqrt(3 * sum)) * Math.exp(-Math.sqrt(3 * sum));
            case MATERN52 -> (1 + Math.sqrt(5 * sum) + 5 * sum / 3) * Math.exp(-Math.sqrt(5 * sum));
            case RBF -> Math.exp(-sum / 2);
            case PERIODIC -> Math.exp(-2 * sum);
            case LINEAR -> sum;
            case COSINE -> Math.cos(sum);
        };
    }
}
