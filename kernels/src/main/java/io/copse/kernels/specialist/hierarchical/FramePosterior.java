package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.linalg.Matrix;

/** The posterior of a frame's whitened values, given all rows. The mean is one column. */
record FramePosterior(Matrix mean, Matrix covariance) {
    /** That of the frame above the root. */
    static final FramePosterior EMPTY = new FramePosterior(Matrix.zeros(0, 1), Matrix.zeros(0, 0));
}
