package io.copse.kernels.linalg;

/** The routines whose cost is cubic. Callers check shapes and pass no empty matrix. U is upper triangular. */
interface Backend {
    String name();

    /** Replaces a symmetric A by U with U'U = A + jitter I. If there is none, leaves A as it was and returns false. */
    boolean factor(Triangle symmetric, double jitter);

    /** The inverse of U. */
    Triangle invert(Triangle upper);

    /** The inverse of U'U. */
    Triangle invertFactored(Triangle upper);

    /** Replaces B by B times the inverse of U, or of U'. */
    void solveRight(Triangle upper, boolean transposed, Matrix rows);

    /** Adds {@code factor} times the product of two matrices, either of which may be transposed, to {@code sum}. */
    void addProduct(
            double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix sum);
}
