package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * A factor for the variance whose logarithm is linear in some signals, fitted by Gaussian likelihood.
 *
 * @param coefficients one per signal, then the intercept
 * @param least the range of each signal in training, beyond which the line is not followed
 */
record VarianceCorrection(double[] coefficients, double[] least, double[] greatest) implements Serializable {
    static final VarianceCorrection NONE = new VarianceCorrection(new double[1], new double[0], new double[0]);

    /** The prior precision of each slope, which pulls it towards no change. */
    private static final double SLOPE_PRECISION = 10;

    /** A squared error counts as at least this share of its variance, or exact hits would drive the factor to zero. */
    private static final double LEAST_SQUARED_ERROR = 1e-4;

    private static final int MOST_STEPS = 50;
    private static final double TOLERANCE_PER_ROW = 1e-7;

    /**
     * @param squaredErrors each divided by the uncorrected variance
     */
    static VarianceCorrection fit(double[][] signals, double[] squaredErrors) {
        int width = signals[0].length;
        double[] least = signals[0].clone();
        double[] greatest = signals[0].clone();
        for (double[] row : signals) {
            for (int signal = 0; signal < width; signal++) {
                least[signal] = Math.min(least[signal], row[signal]);
                greatest[signal] = Math.max(greatest[signal], row[signal]);
            }
        }
        double[] errors = Arrays.stream(squaredErrors)
                .map(error -> error + LEAST_SQUARED_ERROR)
                .toArray();
        double[] start = new double[width + 1];
        start[width] = Math.log(Arrays.stream(errors).average().orElseThrow());
        // The loss is convex, so Newton steps, halved until they help, reach its one minimum.
        Expansion best = Expansion.at(start, signals, errors);
        double[] step = best.newtonStep();
        for (int round = 0; round < MOST_STEPS && best.gainOf(step) > TOLERANCE_PER_ROW * errors.length; round++) {
            Expansion next = Expansion.at(
                    new ArrayRealVector(best.at)
                            .subtract(new ArrayRealVector(step))
                            .toArray(),
                    signals,
                    errors);
            if (next.loss < best.loss) {
                best = next;
                step = best.newtonStep();
            } else {
                step = Arrays.stream(step).map(part -> part / 2).toArray();
            }
        }
        return new VarianceCorrection(best.at, least, greatest);
    }

    static VarianceCorrection read(BinaryReader in) {
        double[] coefficients = in.readDoubles();
        return new VarianceCorrection(
                coefficients, in.readDoubles(coefficients.length - 1), in.readDoubles(coefficients.length - 1));
    }

    void write(BinaryWriter out) {
        out.writeDoubles(coefficients);
        out.writeDoubles(least);
        out.writeDoubles(greatest);
    }

    VarianceCorrection times(double factor) {
        double[] scaled = coefficients.clone();
        scaled[least.length] += Math.log(factor);
        return new VarianceCorrection(scaled, least, greatest);
    }

    double factor(double[] signals) {
        double log = coefficients[least.length];
        for (int signal = 0; signal < least.length; signal++) {
            log += coefficients[signal] * Math.max(least[signal], Math.min(greatest[signal], signals[signal]));
        }
        return Math.exp(log);
    }

    /** Twice the negative log posterior, with its first and second derivatives. */
    private record Expansion(double[] at, double loss, double[] gradient, double[][] hessian) {
        static Expansion at(double[] coefficients, double[][] signals, double[] errors) {
            int size = coefficients.length;
            double loss = 0;
            double[] gradient = new double[size];
            double[][] hessian = new double[size][size];
            double[] inputs = new double[size];
            inputs[size - 1] = 1;
            for (int row = 0; row < errors.length; row++) {
                System.arraycopy(signals[row], 0, inputs, 0, size - 1);
                double log = 0;
                for (int i = 0; i < size; i++) {
                    log += coefficients[i] * inputs[i];
                }
                double surprise = errors[row] * Math.exp(-log);
                loss += log + surprise;
                for (int i = 0; i < size; i++) {
                    gradient[i] += (1 - surprise) * inputs[i];
                    for (int j = 0; j < size; j++) {
                        hessian[i][j] += surprise * inputs[i] * inputs[j];
                    }
                }
            }
            for (int i = 0; i < size - 1; i++) {
                loss += SLOPE_PRECISION * coefficients[i] * coefficients[i];
                gradient[i] += 2 * SLOPE_PRECISION * coefficients[i];
                hessian[i][i] += 2 * SLOPE_PRECISION;
            }
            return new Expansion(coefficients, loss, gradient, hessian);
        }

        double[] newtonStep() {
            return new SingularValueDecomposition(new Array2DRowRealMatrix(hessian))
                    .getSolver()
                    .solve(new ArrayRealVector(gradient))
                    .toArray();
        }

        double gainOf(double[] step) {
            return new ArrayRealVector(gradient).dotProduct(new ArrayRealVector(step));
        }
    }
}
