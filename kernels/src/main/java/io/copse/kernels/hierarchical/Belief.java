package io.copse.kernels.hierarchical;

import io.copse.kernels.linalg.Matrix;

/** The posterior of a frame's whitened values, given all rows. The mean is one column. */
record Belief(Matrix mean, Matrix covariance) {
    /** That of the frame above the root. */
    static final Belief EMPTY = new Belief(Matrix.zeros(0, 1), Matrix.zeros(0, 0));
}
