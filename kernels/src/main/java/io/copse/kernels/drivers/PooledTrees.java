package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;

/**
 * Two uses of trees across series. The first mends the linear effects, as where a holiday changes the shape of a day. The second takes
 * the place of the covariates' linear effects: it cannot extrapolate, and so tempers effects that multiply to more than was ever seen.
 *
 * @param share of the second in the blend
 */
record PooledTrees(FoldTrees interactions, FoldTrees alone, double share) implements Serializable {
    static final PooledTrees NONE = new PooledTrees(FoldTrees.NONE, FoldTrees.NONE, 0);
    /** The interactions leave at least this share of a label. */
    private static final double LEAST_FACTOR = 0.1;

    static PooledTrees read(BinaryReader in) {
        return new PooledTrees(FoldTrees.read(in), FoldTrees.read(in), in.readDouble());
    }

    void write(BinaryWriter out) {
        interactions.write(out);
        alone.write(out);
        out.writeDouble(share);
    }

    int stages() {
        return interactions.stages() + alone.stages();
    }

    /**
     * What they add to linear effects.
     *
     * @param ofCovariates the covariates' part of those
     * @param folds of training rows, or none for other rows
     */
    double[] change(Points features, double[] ofCovariates, int[] folds, boolean multiplies) {
        double[] residuals = interactions.scores(features, folds);
        double[] others = alone.scores(features, folds);
        return Vectors.of(
                residuals.length,
                row -> (1 - share)
                                * (multiplies ? Math.log(Math.max(LEAST_FACTOR, 1 + residuals[row])) : residuals[row])
                        + share * (others[row] - ofCovariates[row]));
    }
}
