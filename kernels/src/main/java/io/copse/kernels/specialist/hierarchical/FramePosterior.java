package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.linalg.Matrix;

/** The posterior of a frame's whitened values, given all rows. The mean has a column for each output. */
record FramePosterior(Matrix mean, Matrix covariance) {
    /** That of the frame above the root. */
    static FramePosterior empty(int outputs) {
        return new FramePosterior(Matrix.zeros(0, outputs), Matrix.zeros(0, 0));
    }
}
