package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Blends.SIGNAL_PRECISION;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/** Fits the logarithm of a Gaussian error's variance as a linear function of some inputs. */
final class LogVarianceRegression {

    /** Added to each squared error, or exact hits would drive the variance to zero. */
    private static final double LEAST_SQUARED_ERROR = 1e-4;

    private static final double TOLERANCE_PER_ROW = 1e-6;

    private LogVarianceRegression() {}

    /**
     * @param inputs the last of each row is 1, for the intercept
     * @param squaredErrors on a scale of about 1
     * @param robust whether errors are taken to be Laplace, so that the few largest do not decide the fit
     */
    static double[] fit(double[][] inputs, double[] squaredErrors, boolean robust) {
        double[] errors = Arrays.stream(squaredErrors)
                .map(error ->
                        robust ? Math.sqrt(Math.PI / 2 * (error + LEAST_SQUARED_ERROR)) : error + LEAST_SQUARED_ERROR)
                .toArray();
        double[] start = new double[inputs[0].length];
        start[start.length - 1] = Math.log(Arrays.stream(errors).average().orElseThrow());
        double[] best = Newton.minimise(at -> expand(at, inputs, errors), start, TOLERANCE_PER_ROW * errors.length);
        // The absolute errors gave the logarithm of a deviation.
        return robust ? Vectors.plus(best, 1, best) : best;
    }

    static double predict(double[] coefficients, double[] inputs) {
        double log = 0;
        for (int i = 0; i < inputs.length; i++) {
            log += coefficients[i] * inputs[i];
        }
        return log;
    }

    /** Twice the negative log posterior, with its first and second derivatives. */
    static Newton.Expansion expand(double[] coefficients, double[][] inputs, double[] errors) {
        int size = coefficients.length;
        double loss = 0;
        double[] gradient = new double[size];
        double[][] hessian = new double[size][size];
        for (int row = 0; row < errors.length; row++) {
            double log = predict(coefficients, inputs[row]);
            double scaledError = errors[row] * Math.exp(-log);
            loss += log + scaledError;
            addRow(inputs[row], scaledError, gradient, hessian);
        }
        for (int i = 0; i < size - 1; i++) {
            loss += SIGNAL_PRECISION * coefficients[i] * coefficients[i];
            gradient[i] += 2 * SIGNAL_PRECISION * coefficients[i];
            hessian[i][i] += 2 * SIGNAL_PRECISION;
        }
        return new Newton.Expansion(loss, gradient, hessian);
    }

    private static void addRow(double[] inputs, double scaledError, double[] gradient, double[][] hessian) {
        for (int i = 0; i < inputs.length; i++) {
            gradient[i] += (1 - scaledError) * inputs[i];
            for (int j = 0; j < inputs.length; j++) {
                hessian[i][j] += scaledError * inputs[i] * inputs[j];
            }
        }
    }
}
