package io.copse.kernels.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dlauum_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dtrtri_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrmm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * OpenBLAS through JavaCPP. Operands are copied to native buffers that each thread reuses: handing over Java arrays
 * would make JNI allocate a fresh copy for every call, which takes as long as a Cholesky factorisation does.
 */
final class OpenBlas implements Backend {
    /** No operand has more entries than a square of this side, which is 32 MB. */
    static final int LARGEST_SIDE = 2048;

    private static final byte UPPER = 'U';
    private static final byte NON_UNIT = 'N';
    private static final int CACHE_LINE_BYTES = 64;
    private static final int MOST_OPERANDS = 3;

    /** LAPACK inverts a triangle with matrix-vector products, so larger ones are halved first. */
    private static final int LARGEST_DIRECT_INVERSE = 32;

    private static final ThreadLocal<DoubleBuffer[]> BUFFERS =
            ThreadLocal.withInitial(() -> new DoubleBuffer[MOST_OPERANDS]);

    /** Throws a {@link LinkageError} where the jar holds no library that this platform can load. */
    OpenBlas() {
        // Spark already runs a task on every core.
        blas_set_num_threads(1);
        factor(Triangle.of(Matrix.identity(1)), 0);
    }

    @Override
    public String name() {
        return "OpenBLAS";
    }

    @Override
    public boolean factor(Triangle symmetric, double jitter) {
        int size = symmetric.size();
        DoubleBuffer square = load(symmetric);
        for (int i = 0; i < size; i++) {
            square.put(i * size + i, symmetric.get(i, i) + jitter);
        }
        // OpenBLAS does not report NaN, but one anywhere spreads to the last pivot.
        if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, size, square, size) != 0
                || !(square.get(size * size - 1) > 0)) {
            return false;
        }
        store(square, symmetric);
        return true;
    }

    @Override
    public Triangle invert(Triangle upper) {
        DoubleBuffer square = load(upper);
        invertInPlace(square, upper.size(), upper.size());
        return store(square, Triangle.zeros(upper.size()));
    }

    @Override
    public Triangle invertFactored(Triangle upper) {
        int size = upper.size();
        DoubleBuffer square = load(upper);
        invertInPlace(square, size, size);
        LAPACKE_dlauum_work(LAPACK_COL_MAJOR, UPPER, size, square, size);
        return store(square, Triangle.zeros(size));
    }

    @Override
    public void solveRight(Triangle upper, boolean transposed, Matrix rows) {
        int size = upper.size();
        int count = rows.rows();
        DoubleBuffer solved = load(1, rows);
        int form = form(transposed);
        cblas_dtrsm(
                CblasColMajor,
                CblasRight,
                CblasUpper,
                form,
                CblasNonUnit,
                count,
                size,
                1,
                load(upper),
                size,
                solved,
                count);
        solved.get(0, rows.values());
    }

    @Override
    public void addProduct(
            double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix sum) {
        DoubleBuffer result = load(2, sum);
        cblas_dgemm(
                CblasColMajor,
                form(transposeLeft),
                form(transposeRight),
                sum.rows(),
                sum.columns(),
                left.width(transposeLeft),
                factor,
                load(0, left),
                left.rows(),
                load(1, right),
                right.rows(),
                1,
                result,
                sum.rows());
        result.get(0, sum.values());
    }

    /** The inverse of [A B; 0 C] is [A^-1, -A^-1 B C^-1; 0, C^-1]. */
    private static void invertInPlace(DoubleBuffer upper, int size, int stride) {
        if (size <= LARGEST_DIRECT_INVERSE) {
            LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, UPPER, NON_UNIT, size, upper, stride);
            return;
        }
        int first = size / 2;
        int rest = size - first;
        DoubleBuffer corner = from(upper, first * stride);
        DoubleBuffer last = from(corner, first);
        invertInPlace(upper, first, stride);
        invertInPlace(last, rest, stride);
        cblas_dtrmm(
                CblasColMajor,
                CblasLeft,
                CblasUpper,
                CblasNoTrans,
                CblasNonUnit,
                first,
                rest,
                -1,
                upper,
                stride,
                corner,
                stride);
        cblas_dtrmm(
                CblasColMajor,
                CblasRight,
                CblasUpper,
                CblasNoTrans,
                CblasNonUnit,
                first,
                rest,
                1,
                last,
                stride,
                corner,
                stride);
    }

    private static DoubleBuffer from(DoubleBuffer buffer, int offset) {
        return buffer.slice(offset, buffer.capacity() - offset);
    }

    private static int form(boolean transposed) {
        return transposed ? CblasTrans : CblasNoTrans;
    }

    private static DoubleBuffer load(int operand, Matrix matrix) {
        return buffer(operand, matrix.values().length).put(0, matrix.values());
    }

    /** Unpacks a triangle into the first operand's buffer. Nothing reads what lies below the diagonal. */
    private static DoubleBuffer load(Triangle upper) {
        int size = upper.size();
        DoubleBuffer square = buffer(0, Math.multiplyExact(size, size));
        for (int j = 0; j < size; j++) {
            square.put(j * size, upper.values(), Triangle.start(j), j + 1);
        }
        return square;
    }

    private static Triangle store(DoubleBuffer square, Triangle upper) {
        for (int j = 0; j < upper.size(); j++) {
            square.get(j * upper.size(), upper.values(), Triangle.start(j), j + 1);
        }
        return upper;
    }

    private static DoubleBuffer buffer(int operand, int length) {
        DoubleBuffer[] buffers = BUFFERS.get();
        if (buffers[operand] == null || buffers[operand].capacity() < length) {
            // A quarter to spare, so that cells of slightly different sizes do not each allocate.
            int bytes =
                    Math.min(length + length / 4, LARGEST_SIDE * LARGEST_SIDE) * Double.BYTES + 2 * CACHE_LINE_BYTES;
            buffers[operand] = ByteBuffer.allocateDirect(bytes)
                    .alignedSlice(CACHE_LINE_BYTES)
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer();
        }
        return buffers[operand];
    }
}
