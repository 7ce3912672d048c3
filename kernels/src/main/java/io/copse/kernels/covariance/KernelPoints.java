package io.copse.kernels.covariance;

import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.List;

/** Points under a kernel. Their latent covariances are evaluated a column at a time. Immutable. */
public final class KernelPoints {
    private final Kernel kernel;
    private final Points points;

    /** By product, factor, feature and point. */
    private final double[][][][] features;

    KernelPoints(Kernel kernel, Points points) {
        this.kernel = kernel;
        this.points = points;
        features = kernel.products().stream()
                .map(product -> product.factors().stream()
                        .map(factor -> factor.features(points))
                        .toArray(double[][][]::new))
                .toArray(double[][][][]::new);
    }

    public int count() {
        return points.count();
    }

    /** Each point's prior variance. */
    public double[] variances() {
        double[] variances = new double[count()];
        double[] term = new double[count()];
        for (int product = 0; product < features.length; product++) {
            Arrays.fill(term, 1);
            for (int factor = 0; factor < features[product].length; factor++) {
                if (formOf(product, factor).isInnerProduct()) {
                    Loops.multiply(term, squaredLengths(features[product][factor]), count());
                }
            }
            Loops.addMultiples(variances, varianceOf(product), term, count());
        }
        return variances;
    }

    /** The covariances among these points. */
    public Triangle covariance() {
        Triangle covariance = Triangle.zeros(count());
        Evaluator evaluator = new Evaluator();
        for (int j = 0; j < count(); j++) {
            System.arraycopy(evaluator.column(this, j, j + 1), 0, covariance.values(), Triangle.start(j), j + 1);
        }
        return covariance;
    }

    /** A row for each of these points, and a column for each of the others, which share the kernel. */
    public Matrix covariance(KernelPoints others) {
        Matrix covariance = Matrix.zeros(count(), others.count());
        Evaluator evaluator = new Evaluator();
        for (int j = 0; j < others.count(); j++) {
            System.arraycopy(evaluator.column(others, j, count()), 0, covariance.values(), j * count(), count());
        }
        return covariance;
    }

    /** The gradient, by {@link Kernel#parameters}, of the sum of all covariances, each times its symmetric weight. */
    public double[] gradientOfSum(Triangle weights) {
        double[] gradient = new double[kernel.parameters().length];
        for (int product = 0, at = 0; product < features.length; product++) {
            double[][][] byFeature = new double[features[product].length][][];
            gradient[at++] = differentiate(product, weights, byFeature);
            List<Factor> factors = kernel.products().get(product).factors();
            for (int factor = 0; factor < byFeature.length; factor++) {
                factors.get(factor).pullBack(points, features[product][factor], byFeature[factor], gradient, at);
                at += factors.get(factor).parameterCount();
            }
        }
        return gradient;
    }

    /** Returns one product's weighted sum, and sets its gradient by each factor's features. */
    private double differentiate(int product, Triangle weights, double[][][] byFeature) {
        double[][][] factors = features[product];
        Form.FactorColumn[] columns = new Form.FactorColumn[factors.length];
        Matrix[] slopes = new Matrix[factors.length];
        for (int factor = 0; factor < factors.length; factor++) {
            columns[factor] = new Form.FactorColumn(count());
            slopes[factor] = Matrix.zeros(count(), count());
        }
        double variance = varianceOf(product);
        double[] column = new double[count()];
        double[] shares = new double[count()];
        double[] rowSums = new double[count()];
        for (int j = 0; j < count(); j++) {
            System.arraycopy(weights.values(), Triangle.start(j), column, 0, j + 1);
            for (int factor = 0; factor < factors.length; factor++) {
                formOf(product, factor).evaluate(factors[factor], factors[factor], j, j + 1, columns[factor]);
            }
            for (int factor = 0; factor < factors.length; factor++) {
                // A point's features enter both its row and its column, which are alike.
                Arrays.fill(shares, 0, j + 1, 2 * variance);
                Loops.multiply(shares, column, j + 1);
                multiplyByOthers(shares, columns, factor, j + 1);
                formOf(product, factor).multiplyBySlopes(shares, columns[factor], j + 1);
                System.arraycopy(shares, 0, slopes[factor].values(), j * count(), j + 1);
            }
            multiplyByOthers(column, columns, -1, j + 1);
            column[j] /= 2;
            Loops.addMultiples(rowSums, 2 * variance, column, j + 1);
        }
        Arrays.setAll(
                byFeature, factor -> formOf(product, factor).gradients(factors[factor], slopes[factor].mirrorUpper()));
        return Arrays.stream(rowSums).sum();
    }

    private void multiplyByOthers(double[] values, Form.FactorColumn[] columns, int except, int count) {
        for (int factor = 0; factor < columns.length; factor++) {
            if (factor != except) {
                Loops.multiply(values, columns[factor].values, count);
            }
        }
    }

    private double[] squaredLengths(double[][] vectors) {
        double[] squares = new double[count()];
        Loops.squaredDistances(vectors, new double[vectors.length], squares, count());
        return squares;
    }

    private Form formOf(int product, int factor) {
        return kernel.products().get(product).factors().get(factor).form();
    }

    private double varianceOf(int product) {
        return Math.exp(kernel.products().get(product).logVariance());
    }

    /** The working space of one matrix. */
    private final class Evaluator {
        private final Form.FactorColumn first = new Form.FactorColumn(count());
        private final Form.FactorColumn next = new Form.FactorColumn(count());
        private final double[] sums = new double[count()];

        /** The covariances of the first {@code rows} points with one of the others; valid until the next call. */
        double[] column(KernelPoints others, int other, int rows) {
            Arrays.fill(sums, 0, rows, 0);
            for (int product = 0; product < features.length; product++) {
                double[][][] own = features[product];
                formOf(product, 0).evaluate(own[0], others.features[product][0], other, rows, first);
                for (int factor = 1; factor < own.length; factor++) {
                    formOf(product, factor).evaluate(own[factor], others.features[product][factor], other, rows, next);
                    Loops.multiply(first.values, next.values, rows);
                }
                Loops.addMultiples(sums, varianceOf(product), first.values, rows);
            }
            return sums;
        }
    }
}
