package io.copse.kernels.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** All backends against Commons Math, at sizes on either side of vector widths and of the recursion. */
class BackendTest {
    static Stream<Arguments> backendsAndSizes() {
        return Stream.of(1, 2, 7, 33, 101)
                .flatMap(size -> Stream.of(
                        Arguments.of(Backends.CHOSEN, size),
                        Arguments.of(new JavaBlas(), size),
                        Arguments.of(new TiledBackend(Backends.CHOSEN, 4), size)));
    }

    static Matrix random(int rows, int columns) {
        return new Matrix(
                new SplittableRandom(rows * 1000L + columns)
                        .doubles((long) rows * columns, -1, 1)
                        .toArray(),
                rows,
                columns);
    }

    static RealMatrix plain(Matrix matrix) {
        RealMatrix plain = MatrixUtils.createRealMatrix(matrix.rows(), matrix.columns());
        for (int j = 0; j < matrix.columns(); j++) {
            plain.setColumn(j, matrix.column(j));
        }
        return plain;
    }

    static Matrix positiveDefinite(int size) {
        Matrix matrix = Matrix.identity(size);
        matrix.addProduct(1, random(size, size), false, random(size, size), true);
        return matrix.mirrorUpper();
    }

    static void assertClose(Matrix actual, RealMatrix expected) {
        assertThat(plain(actual).subtract(expected).getNorm()).isCloseTo(0, within(1e-11 * actual.rows()));
    }

    @ParameterizedTest
    @MethodSource("backendsAndSizes")
    void factorsSolvesAndInverts(Backend backend, int size) {
        RealMatrix jittered = plain(positiveDefinite(size)).add(MatrixUtils.createRealIdentityMatrix(size));
        RealMatrix expected = new CholeskyDecomposition(jittered).getLT();
        Triangle upper = Triangle.of(positiveDefinite(size));

        assertThat(backend.factor(upper, 1)).isTrue();

        assertClose(upper.toUpper(), expected);
        assertClose(backend.invert(upper).toUpper(), MatrixUtils.inverse(expected));
        assertClose(backend.invertFactored(upper).toSymmetric(), MatrixUtils.inverse(jittered));
        for (boolean transposed : new boolean[] {false, true}) {
            Matrix rows = random(5, size);
            backend.solveRight(upper, transposed, rows);
            assertClose(random(5, size), plain(rows).multiply(transposed ? expected.transpose() : expected));
        }
    }

    @ParameterizedTest
    @MethodSource("backendsAndSizes")
    void multipliesInEveryOrientation(Backend backend, int size) {
        Matrix left = random(size, 3);
        Matrix right = random(3, 6);
        RealMatrix expected =
                plain(left).multiply(plain(right)).scalarMultiply(-2).add(plain(random(size, 6)));
        for (int form = 0; form < 4; form++) {
            boolean flipLeft = form % 2 == 1;
            boolean flipRight = form >= 2;
            Matrix sum = random(size, 6);
            backend.addProduct(
                    -2,
                    flipLeft ? left.transposed() : left,
                    flipLeft,
                    flipRight ? right.transposed() : right,
                    flipRight,
                    sum);
            assertClose(sum, expected);
        }
    }

    @ParameterizedTest
    @MethodSource("backendsAndSizes")
    void leavesAMatrixThatItCannotFactor(Backend backend, int size) {
        for (double corner : new double[] {-1e3, Double.NaN}) {
            Matrix matrix = positiveDefinite(size);
            matrix.set(0, size - 1, corner);
            Triangle triangle = Triangle.of(matrix);
            assertThat(backend.factor(triangle, 0)).isFalse();
            assertThat(triangle.values()).isEqualTo(Triangle.of(matrix).values());
        }
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void loadsTheShippedLibraryWithOneThread() {
        assertThat(Backends.name()).isEqualTo("OpenBLAS");
        assertThat(org.bytedeco.openblas.presets.openblas_nolapack.blas_get_num_threads())
                .isEqualTo(1);
    }

    @Test
    void fallsBackToJavaWhenLoadingFailsOrOnRequest() {
        Backend failed = Backends.choose("", () -> {
            throw new UnsatisfiedLinkError("no library for this platform");
        });
        assertThat(((JavaBlas) failed).excuse())
                .get()
                .asString()
                .contains("no library for this platform", "-Pall-platforms");
        assertThat(Backends.choose("java", () -> Backends.CHOSEN).name()).isEqualTo("Java");
    }

    @Test
    void tilesKeepEveryOperandWithinTheBound() {
        List<Integer> entries = new ArrayList<>();
        Backend watched = (Backend) Proxy.newProxyInstance(
                Backend.class.getClassLoader(), new Class<?>[] {Backend.class}, (proxy, method, arguments) -> {
                    for (Object operand : arguments) {
                        entries.add(
                                operand instanceof Matrix matrix
                                        ? matrix.values().length
                                        : operand instanceof Triangle upper ? upper.size() * upper.size() : 0);
                    }
                    return method.invoke(new JavaBlas(), arguments);
                });
        factorsSolvesAndInverts(new TiledBackend(watched, 8), 50);
        multipliesInEveryOrientation(new TiledBackend(watched, 8), 50);
        assertThat(Collections.max(entries)).isBetween(1, 64);
    }
}
