package io.copse.kernels.specialist.shared.solve;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Preconditioned conjugate gradients (Hestenes and Stiefel, 1952) on each row of a matrix. The rows share their products,
 * and each stops by itself.
 */
public final class ConjugateGradients {
    /** How a residual's length is measured: plainly, or with the preconditioner's inverse, which is nearer the error. */
    public enum ResidualNorm {
        EUCLIDEAN,
        PRECONDITIONED
    }

    /** A row stops once its residual has fallen to the share {@code tolerance} of its starting length. */
    public record StoppingRule(ResidualNorm norm, double tolerance, int mostIterations) {
        private double[] squaredLengths(Matrix residuals, double[] preconditioned) {
            return norm == ResidualNorm.EUCLIDEAN ? dots(residuals, residuals) : preconditioned.clone();
        }
    }

    private final Matrix solutions;
    private final double[] startingNorms;
    private final boolean converged;

    /** By iteration and vector; zero once the vector has stopped. */
    private final List<double[]> stepSizes = new ArrayList<>();

    private final List<double[]> momenta = new ArrayList<>();

    /**
     * @param preconditioner applies an approximate inverse. It may append columns that are linear in its result, such as
     *     the same vector in another basis; the argument of {@code matrix} and the solutions then have them too.
     */
    public ConjugateGradients(
            UnaryOperator<Matrix> matrix, UnaryOperator<Matrix> preconditioner, Matrix targets, StoppingRule rule) {
        Matrix residuals = targets.copy();
        Matrix directions = preconditioner.apply(residuals);
        solutions = Matrix.zeros(targets.rows(), directions.columns());
        startingNorms = dots(residuals, directions);
        double[] startingLengths = rule.squaredLengths(residuals, startingNorms);
        double[] norms = startingNorms.clone();
        while (stepSizes.size() < rule.mostIterations && Arrays.stream(norms).anyMatch(norm -> norm > 0)) {
            Matrix products = matrix.apply(directions);
            double[] steps = ratios(norms, dots(products, directions));
            addMultiples(solutions, 1, steps, directions);
            addMultiples(residuals, -1, steps, products);
            Matrix descents = preconditioner.apply(residuals);
            double[] nextNorms = dots(residuals, descents);
            double[] lengths = rule.squaredLengths(residuals, nextNorms);
            for (int vector = 0; vector < lengths.length; vector++) {
                boolean stops = steps[vector] == 0
                        || lengths[vector] <= rule.tolerance * rule.tolerance * startingLengths[vector];
                nextNorms[vector] = stops ? 0 : nextNorms[vector];
            }
            double[] momentum = ratios(nextNorms, norms);
            addMultiples(descents, 1, momentum, directions);
            directions = descents;
            norms = nextNorms;
            stepSizes.add(steps);
            momenta.add(momentum);
        }
        converged = Arrays.stream(norms).allMatch(norm -> norm <= 0);
    }

    public Matrix solutions() {
        return solutions;
    }

    public int iterations() {
        return stepSizes.size();
    }

    public boolean converged() {
        return converged;
    }

    /**
     * For a target drawn from the preconditioner, an unbiased estimate of how far the matrix's log determinant exceeds
     * the preconditioner's, by Lanczos quadrature (Ubaru, Chen and Saad, 2017).
     */
    public double logDeterminantRatio(int vector) {
        int size = (int) stepSizes.stream().filter(steps -> steps[vector] > 0).count();
        double[] diagonal = new double[size];
        double[] beside = new double[size - 1];
        for (int j = 0; j < size; j++) {
            diagonal[j] += 1 / stepSizes.get(j)[vector];
            if (j + 1 < size) {
                diagonal[j + 1] = momenta.get(j)[vector] / stepSizes.get(j)[vector];
                beside[j] = Math.sqrt(momenta.get(j)[vector]) / stepSizes.get(j)[vector];
            }
        }
        EigenDecomposition nodes = new EigenDecomposition(diagonal, beside);
        double sum = 0;
        for (int node = 0; node < size; node++) {
            sum += Math.pow(nodes.getEigenvector(node).getEntry(0), 2) * Math.log(nodes.getRealEigenvalue(node));
        }
        return startingNorms[vector] * sum;
    }

    private static double[] ratios(double[] numerators, double[] denominators) {
        return Vectors.of(numerators.length, i -> denominators[i] > 0 ? numerators[i] / denominators[i] : 0);
    }

    // A row at a time, here and below, so that a single vector runs as fast as a plain array.
    private static double[] dots(Matrix left, Matrix right) {
        double[] dots = new double[left.rows()];
        for (int vector = 0; vector < dots.length; vector++) {
            double sum = 0;
            for (int at = vector; at < left.values().length; at += dots.length) {
                sum += left.values()[at] * right.values()[at];
            }
            dots[vector] = sum;
        }
        return dots;
    }

    private static void addMultiples(Matrix sums, double sign, double[] factors, Matrix vectors) {
        for (int vector = 0; vector < factors.length; vector++) {
            double factor = sign * factors[vector];
            for (int at = vector; at < sums.values().length; at += factors.length) {
                sums.values()[at] += factor * vectors.values()[at];
            }
        }
    }
}
