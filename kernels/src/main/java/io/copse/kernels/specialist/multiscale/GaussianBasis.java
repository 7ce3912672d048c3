package io.copse.kernels.specialist.multiscale;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;

/**
 * The basis functions, their inner products in the kernel's function space, and the derivatives of both. Each function
 * is scaled to norm 1, which cancels the normalising constants that would overflow in many dimensions.
 */
final class GaussianBasis {
    /** Added to the Gram matrix's unit diagonal, so that the likelihood stays smooth when two functions meet. */
    static final double JITTER = 1e-6;

    private final Parameters parameters;
    private final int size;
    private final int dimensions;
    private final double[] kernelWidths;
    private final double[][] centres;
    private final double[][] stretches;
    /** The inverse of each function's width in each dimension. */
    private final double[][] precisions;

    private final double[] logPeaks;

    GaussianBasis(Parameters parameters) {
        this.parameters = parameters;
        size = parameters.size();
        dimensions = parameters.dimensions();
        double[] values = parameters.values();
        kernelWidths = Vectors.of(dimensions, k -> Math.exp(values[Parameters.widthAt(k)]));
        centres = new double[size][dimensions];
        stretches = new double[size][dimensions];
        precisions = new double[size][dimensions];
        logPeaks = new double[size];
        for (int i = 0; i < size; i++) {
            logPeaks[i] = values[Parameters.VARIANCE] / 2;
            for (int k = 0; k < dimensions; k++) {
                double logStretch = values[parameters.stretchAt(i, k)];
                centres[i][k] = values[parameters.centreAt(i, k)];
                stretches[i][k] = Math.exp(logStretch);
                double relativeWidth = (1 + stretches[i][k]) / 2;
                precisions[i][k] = 1 / (kernelWidths[k] * relativeWidth);
                logPeaks[i] += logStretch / 4 - Math.log(relativeWidth) / 2;
            }
        }
    }

    /** The value of each function at one point. */
    double[] at(Points points, int point) {
        double[] values = new double[size];
        for (int i = 0; i < size; i++) {
            double distance = 0;
            for (int k = 0; k < dimensions; k++) {
                double gap = points.get(point, k) - centres[i][k];
                distance += gap * gap * precisions[i][k];
            }
            values[i] = Math.exp(logPeaks[i] - distance / 2);
        }
        return values;
    }

    /** The gradient at a point of a sum of the functions, given each one's term there. */
    double[] slope(Points points, int point, double[] terms) {
        double[] slope = new double[dimensions];
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < dimensions; k++) {
                slope[k] += terms[i] * (centres[i][k] - points.get(point, k)) * precisions[i][k];
            }
        }
        return slope;
    }

    /**
     * A row (x, x squared, 1) for each point. The logarithm of a function is linear in these, so that values and
     * derivatives for a block of rows are matrix products.
     */
    static Matrix powers(Points points) {
        int dimensions = points.dimensions();
        Matrix powers = Matrix.zeros(points.count(), 2 * dimensions + 1);
        for (int point = 0; point < points.count(); point++) {
            for (int k = 0; k < dimensions; k++) {
                double x = points.get(point, k);
                powers.set(point, k, x);
                powers.set(point, dimensions + k, x * x);
            }
            powers.set(point, 2 * dimensions, 1);
        }
        return powers;
    }

    /** Turns {@link #powers} into the logarithm of each function. */
    Matrix coefficients() {
        Matrix coefficients = Matrix.zeros(2 * dimensions + 1, size);
        for (int i = 0; i < size; i++) {
            double constant = logPeaks[i];
            for (int k = 0; k < dimensions; k++) {
                coefficients.set(k, i, centres[i][k] * precisions[i][k]);
                coefficients.set(dimensions + k, i, -precisions[i][k] / 2);
                constant -= centres[i][k] * centres[i][k] * precisions[i][k] / 2;
            }
            coefficients.set(2 * dimensions, i, constant);
        }
        return coefficients;
    }

    Triangle gram() {
        Triangle gram = Triangle.zeros(size);
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < j; i++) {
                gram.values()[Triangle.start(j) + i] = innerProduct(i, j);
            }
            gram.addToDiagonal(j, 1 + JITTER);
        }
        return gram;
    }

    /** Adds to a gradient, given the derivative with respect to each of the {@link #coefficients}. */
    void chainCoefficients(Matrix derivative, double[] gradient) {
        for (int i = 0; i < size; i++) {
            double total = derivative.get(2 * dimensions, i);
            gradient[Parameters.VARIANCE] += total / 2;
            for (int k = 0; k < dimensions; k++) {
                double centre = centres[i][k];
                double gaps = derivative.get(k, i) - centre * total;
                double squaredGaps = derivative.get(dimensions + k, i) - centre * (derivative.get(k, i) + gaps);
                double byLogWidth = squaredGaps * precisions[i][k] / 2;
                double share = stretches[i][k] / (1 + stretches[i][k]);
                gradient[parameters.centreAt(i, k)] += gaps * precisions[i][k];
                gradient[Parameters.widthAt(k)] += byLogWidth;
                gradient[parameters.stretchAt(i, k)] += total / 4 + share * (byLogWidth - total / 2);
            }
        }
    }

    /** Adds to a gradient, given the derivative with respect to each entry of the whole {@link #gram} matrix. */
    void chainGram(Matrix derivative, double[] gradient) {
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < j; i++) {
                double byLog = (derivative.get(i, j) + derivative.get(j, i)) * innerProduct(i, j);
                for (int k = 0; k < dimensions; k++) {
                    double stretchSum = stretches[i][k] + stretches[j][k];
                    double gap = centres[j][k] - centres[i][k];
                    double byCentre = 2 * byLog * gap / (kernelWidths[k] * stretchSum);
                    double byLogWidth = byCentre * gap / 2;
                    double byStretch = (byLogWidth - byLog / 2) / stretchSum;
                    gradient[parameters.centreAt(i, k)] += byCentre;
                    gradient[parameters.centreAt(j, k)] -= byCentre;
                    gradient[Parameters.widthAt(k)] += byLogWidth;
                    gradient[parameters.stretchAt(i, k)] += byLog / 4 + stretches[i][k] * byStretch;
                    gradient[parameters.stretchAt(j, k)] += byLog / 4 + stretches[j][k] * byStretch;
                }
            }
        }
    }

    private double innerProduct(int i, int j) {
        double likeness = 1;
        double distance = 0;
        for (int k = 0; k < dimensions; k++) {
            double inverseMean = 2 / (stretches[i][k] + stretches[j][k]);
            double gap = centres[j][k] - centres[i][k];
            likeness *= stretches[i][k] * stretches[j][k] * inverseMean * inverseMean;
            distance += gap * gap * inverseMean / kernelWidths[k];
        }
        return Math.sqrt(Math.sqrt(likeness)) * Math.exp(-distance / 2);
    }
}
