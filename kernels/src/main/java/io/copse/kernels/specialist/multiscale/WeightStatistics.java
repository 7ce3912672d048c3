package io.copse.kernels.specialist.multiscale;

import static io.copse.kernels.data.Vectors.addScaled;
import static io.copse.kernels.data.Vectors.dot;

import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;

/**
 * The first pass: what some rows say about the whitened weights. With whitened basis values V, precisions T and labels
 * y, it holds sums whose size does not depend on the number of rows.
 *
 * @param information the upper triangle of V'T V
 * @param naturalMean V'T y
 * @param misfit y'T y - ln |T|
 */
record WeightStatistics(double[] information, double[] naturalMean, double misfit, long rows) implements Serializable {
    static WeightStatistics of(Parameters parameters, RowSource source) {
        double[] information = new double[Triangle.start(parameters.size())];
        double[] naturalMean = new double[parameters.size()];
        double misfit = 0;
        long rows = 0;
        for (WeightStatistics part : source.map(block -> ofBlock(parameters, block))) {
            addScaled(information, 1, part.information);
            addScaled(naturalMean, 1, part.naturalMean);
            misfit += part.misfit;
            rows += part.rows;
        }
        return new WeightStatistics(information, naturalMean, misfit, rows);
    }

    /** The factor of the weights' posterior precision, I + V'T V. */
    Cholesky precision() {
        Triangle precision = new Triangle(information.clone(), naturalMean.length);
        for (int i = 0; i < naturalMean.length; i++) {
            precision.addToDiagonal(i, 1);
        }
        return Cholesky.of(precision);
    }

    /** The negative log marginal likelihood. */
    double loss() {
        Cholesky precision = precision();
        double[] whitened = precision.whiten(naturalMean);
        return (misfit - dot(whitened, whitened) + precision.logDeterminant() + rows * Math.log(2 * Math.PI)) / 2;
    }

    private static WeightStatistics ofBlock(Parameters parameters, Rows block) {
        int size = parameters.size();
        Matrix information = Matrix.zeros(size, size);
        Matrix naturalMean = Matrix.zeros(size, 1);
        double[] misfit = {0};
        new Projector(parameters).forEachChunk(block, chunk -> {
            double[] labels = chunk.rows().labels();
            double[] precisions = chunk.precisions();
            Matrix weighted = chunk.whitened().copy();
            for (int i = 0; i < size; i++) {
                for (int row = 0; row < labels.length; row++) {
                    weighted.values()[i * labels.length + row] *= precisions[row];
                }
            }
            information.addProduct(1, weighted, true, chunk.whitened(), false);
            naturalMean.addProduct(1, weighted, true, Matrix.ofColumn(labels), false);
            for (int row = 0; row < labels.length; row++) {
                misfit[0] += labels[row] * labels[row] * precisions[row] - Math.log(precisions[row]);
            }
        });
        return new WeightStatistics(Triangle.of(information).values(), naturalMean.values(), misfit[0], block.count());
    }
}
