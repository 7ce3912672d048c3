package io.copse.kernels.specialist.deep;

/** A matrix with the rows (a, b) and (c, d). A vector is one whose second column is zero. */
record TwoByTwo(double a, double b, double c, double d) {
    static final TwoByTwo ZERO = new TwoByTwo(0, 0, 0, 0);
    static final TwoByTwo IDENTITY = new TwoByTwo(1, 0, 0, 1);

    static TwoByTwo vector(double first, double second) {
        return new TwoByTwo(first, 0, second, 0);
    }

    TwoByTwo times(TwoByTwo right) {
        return new TwoByTwo(
                a * right.a + b * right.c,
                a * right.b + b * right.d,
                c * right.a + d * right.c,
                c * right.b + d * right.d);
    }

    TwoByTwo plus(double scale, TwoByTwo other) {
        return new TwoByTwo(a + scale * other.a, b + scale * other.b, c + scale * other.c, d + scale * other.d);
    }

    TwoByTwo transposed() {
        return new TwoByTwo(a, c, b, d);
    }

    /** This times a symmetric matrix times this transposed. */
    TwoByTwo around(TwoByTwo symmetric) {
        TwoByTwo left = times(symmetric);
        double off = left.a * c + left.b * d;
        return new TwoByTwo(left.a * a + left.b * b, off, off, left.c * c + left.d * d);
    }

    TwoByTwo inverse() {
        double determinant = a * d - b * c;
        return new TwoByTwo(d / determinant, -b / determinant, -c / determinant, a / determinant);
    }

    double dot(TwoByTwo other) {
        return a * other.a + b * other.b + c * other.c + d * other.d;
    }
}
