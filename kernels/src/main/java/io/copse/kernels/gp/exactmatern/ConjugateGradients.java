package io.copse.kernels.gp.exactmatern;

import io.copse.kernels.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.EigenDecomposition;

/** Preconditioned conjugate gradients on each row of a matrix. They share their products, and each stops by itself. */
final class ConjugateGradients {
    static final int MOST_ITERATIONS = 400;

    private final Matrix solutions;
    private final double[] startingNorms;
    private final boolean converged;

    /** By iteration and vector; zero once the vector has stopped. */
    private final List<double[]> stepSizes = new ArrayList<>();

    private final List<double[]> momenta = new ArrayList<>();

    /**
     * @param tolerance the share of its starting length, in the preconditioner's norm, to which a residual must fall
     */
    ConjugateGradients(UnaryOperator<Matrix> matrix, Preconditioner preconditioner, Matrix targets, double tolerance) {
        int width = targets.rows();
        solutions = Matrix.zeros(width, targets.columns());
        Matrix residuals = targets.copy();
        Matrix directions = preconditioner.solve(residuals);
        startingNorms = residuals.rowDots(directions);
        double[] norms = startingNorms.clone();
        while (stepSizes.size() < MOST_ITERATIONS && Arrays.stream(norms).anyMatch(norm -> norm > 0)) {
            Matrix products = matrix.apply(directions);
            double[] steps = ratios(norms, directions.rowDots(products));
            addMultiples(solutions, 1, steps, directions);
            addMultiples(residuals, -1, steps, products);
            Matrix descents = preconditioner.solve(residuals);
            double[] nextNorms = residuals.rowDots(descents);
            for (int vector = 0; vector < width; vector++) {
                boolean stops =
                        steps[vector] == 0 || nextNorms[vector] <= tolerance * tolerance * startingNorms[vector];
                nextNorms[vector] = stops ? 0 : nextNorms[vector];
            }
            double[] momentum = ratios(nextNorms, norms);
            addMultiples(descents, 1, momentum, directions);
            directions = descents;
            norms = nextNorms;
            stepSizes.add(steps);
            momenta.add(momentum);
        }
        converged = Arrays.stream(norms).noneMatch(norm -> norm > 0);
    }

    Matrix solutions() {
        return solutions;
    }

    boolean converged() {
        return converged;
    }

    /**
     * For a target drawn from the preconditioner, an unbiased estimate of how far the matrix's log determinant exceeds
     * the preconditioner's, by Lanczos quadrature (Ubaru, Chen and Saad, 2017).
     */
    double logDeterminantRatio(int vector) {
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
        double[] ratios = new double[numerators.length];
        Arrays.setAll(ratios, i -> denominators[i] > 0 ? numerators[i] / denominators[i] : 0);
        return ratios;
    }

    private static void addMultiples(Matrix sums, double sign, double[] factors, Matrix vectors) {
        for (int column = 0; column < sums.columns(); column++) {
            for (int vector = 0; vector < factors.length; vector++) {
                sums.add(vector, column, sign * factors[vector] * vectors.get(vector, column));
            }
        }
    }
}
