package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;

/**
 * The gradient of the loss by the three covariance matrices that tie one node's values to its parent's landmarks. By
 * Fisher's identity, the gradient of the whole loss is the sum of these over all nodes.
 *
 * @param own by the covariances among the node's values
 * @param cross by those of its values with the parent's whitened values
 * @param parent by those among the parent's whitened values
 */
record Slopes(Matrix own, Matrix cross, Matrix parent) {

    /**
     * @param loadings F, the regression of the node's values on the parent's
     * @param precision P, the curvature of the loss in the mean of the node's values
     * @param naturalMean the loss's descent in that mean, at zero, with a column for each output
     */
    static Slopes of(Matrix loadings, Matrix precision, Matrix naturalMean, FramePosterior above) {
        Matrix coupling = precision.times(loadings);
        Matrix residual = naturalMean.copy();
        residual.addProduct(-1, coupling, false, above.mean(), false);
        Matrix byLoadings = coupling.times(above.covariance());
        Matrix own = precision.copy();
        own.addProduct(-1, byLoadings, false, coupling, true);
        double perOutput = 1.0 / naturalMean.columns();
        own.addProduct(-perOutput, residual, false, residual, true);
        own.scale(0.5);
        byLoadings.addProduct(-perOutput, residual, false, above.mean(), true);

        Matrix throughResidual = own.times(loadings).scale(-1);
        byLoadings.addBlock(0, 0, throughResidual);
        Matrix parent = loadings.transposeTimes(byLoadings).scale(-1);
        byLoadings.addBlock(0, 0, throughResidual);
        return new Slopes(own, byLoadings, parent);
    }

    /** For a node whose own values were whitened by the given frame. */
    Slopes unwhitened(Frame frame) {
        return new Slopes(frame.unwhitenColumns(frame.unwhitenRows(own)), frame.unwhitenRows(cross), parent);
    }

    /** Adds the gradient by {@link Kernel#parameters} to the first entries of {@code gradient}. */
    void addTo(double[] gradient, Kernel kernel, Points points, Frame above) {
        int count = points.count();
        int all = count + above.size();
        Matrix halfCross = above.unwhitenColumns(cross.copy()).scale(0.5);
        Matrix weights = Matrix.zeros(all, all);
        weights.addBlock(0, 0, own);
        weights.addBlock(0, count, halfCross);
        weights.addBlock(count, 0, halfCross.transposed());
        Matrix halfParent = above.unwhitenColumns(above.unwhitenRows(parent)).scale(0.5);
        // Rounding leaves this block a little asymmetric, which the unwhitening magnifies.
        weights.addBlock(count, count, halfParent);
        weights.addBlock(count, count, halfParent.transposed());

        double[] both = Arrays.copyOf(points.values(), all * points.dimensions());
        double[] landmarks = above.landmarks().values();
        System.arraycopy(landmarks, 0, both, points.values().length, landmarks.length);
        double[] part = kernel.at(new Points(both, all, points.dimensions())).gradientOfSum(Triangle.of(weights));
        for (int parameter = 0; parameter < part.length; parameter++) {
            gradient[parameter] += part[parameter];
        }
    }
}
