package io.copse.kernels.specialist.multiscale;

import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;

/** The second pass: given the evidence of all rows, each block's share of the gradient of {@link WeightStatistics#loss}. */
final class Gradient {
    private final Parameters parameters;
    private final Projector projector;
    private final Matrix weightCovariance;
    private final double[] weights;

    private final double[] gradient;
    private final Matrix byCoefficient;
    /** V' times the derivative with respect to V. The loss sees the Gram matrix only through V, so this gives both. */
    private final Matrix byWhitening;

    private Gradient(Parameters parameters, WeightStatistics evidence) {
        this.parameters = parameters;
        projector = new Projector(parameters);
        Cholesky precision = evidence.precision();
        weightCovariance = precision.inverse().toSymmetric();
        weights = precision.solve(evidence.naturalMean());
        gradient = new double[parameters.values().length];
        byCoefficient = Matrix.zeros(2 * parameters.dimensions() + 1, parameters.size());
        byWhitening = Matrix.zeros(parameters.size(), parameters.size());
    }

    static double[] of(Parameters parameters, WeightStatistics evidence, RowSource source) {
        double[] sum = new double[parameters.values().length];
        source.map(block -> new Gradient(parameters, evidence).ofBlock(block))
                .forEach(share -> Vectors.addScaled(sum, 1, share));
        return sum;
    }

    private double[] ofBlock(Rows block) {
        projector.forEachChunk(block, this::add);
        Cholesky gram = projector.gram();
        Matrix byGram =
                gram.backSubstituteRows(gram.backSubstituteRows(byWhitening).transposed());
        GaussianBasis basis = new GaussianBasis(parameters);
        basis.chainCoefficients(byCoefficient, gradient);
        basis.chainGram(byGram, gradient);
        return gradient;
    }

    private void add(Projector.Chunk chunk) {
        Matrix derivative = byWhitenedValue(chunk);
        byWhitening.addProduct(-0.5, chunk.whitened(), true, derivative, false);
        double[] byLogValue = projector.gram().backSubstituteRows(derivative).values();
        double[] values = chunk.values().values();
        for (int at = 0; at < values.length; at++) {
            byLogValue[at] *= values[at];
        }
        byCoefficient.addProduct(1, chunk.powers(), true, derivative, false);
    }

    /** The derivative with respect to V. On the way, it adds what the noise and the prior variance owe to each row. */
    private Matrix byWhitenedValue(Projector.Chunk chunk) {
        int rows = chunk.rows().count();
        double[] precisions = chunk.precisions();
        double[] whitened = chunk.whitened().values();
        double[] covariances = chunk.whitened().times(weightCovariance).values();
        double[] residuals = chunk.rows().labels().clone();
        double[] variances = new double[rows];
        for (int i = 0; i < weights.length; i++) {
            for (int row = 0, at = i * rows; row < rows; row++, at++) {
                residuals[row] -= whitened[at] * weights[i];
                variances[row] += whitened[at] * covariances[at];
            }
        }
        double variance = parameters.variance();
        double freeNoise = parameters.noise() - Parameters.LEAST_NOISE;
        double[] byRowVariance = new double[rows];
        for (int row = 0; row < rows; row++) {
            double squaredError = variances[row] + residuals[row] * residuals[row];
            byRowVariance[row] = precisions[row] * (1 - precisions[row] * squaredError) / 2;
            gradient[Parameters.VARIANCE] += byRowVariance[row] * variance;
            gradient[Parameters.NOISE] +=
                    byRowVariance[row] * freeNoise / chunk.rows().weights()[row];
        }
        for (int i = 0; i < weights.length; i++) {
            for (int row = 0, at = i * rows; row < rows; row++, at++) {
                covariances[at] = precisions[row] * (covariances[at] - residuals[row] * weights[i])
                        - 2 * byRowVariance[row] * whitened[at];
            }
        }
        return new Matrix(covariances, rows, weights.length);
    }
}
