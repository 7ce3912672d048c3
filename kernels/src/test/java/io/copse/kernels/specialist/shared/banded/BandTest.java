package io.copse.kernels.specialist.shared.banded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import io.copse.kernels.optimize.Gradients;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(ints = {0, 2, 6})
class BandTest {
    private static final int SIZE = 7;
    private final SplittableRandom random = new SplittableRandom(1);

    @Parameter
    int width;

    private Band any(int lower, int upper) {
        return Band.of(SIZE, lower, upper, (row, column) -> random.nextGaussian());
    }

    private double[] vector() {
        return Vectors.of(SIZE, at -> random.nextGaussian());
    }

    /** As a lower half it is positive definite, and as a root far from singular. */
    private Band dominant() {
        return Band.of(SIZE, width, 0, (row, column) -> random.nextDouble(-0.3, 0.3) + (row == column ? 2 : 0));
    }

    private static RealMatrix dense(Band band) {
        return JointGaussian.matrix(SIZE, SIZE, band::get);
    }

    private static void assertBandOf(RealMatrix expected, Band found) {
        assertThat(found.values())
                .containsExactly(
                        Band.of(SIZE, found.lower(), found.upper(), expected::getEntry)
                                .values(),
                        within(1e-10));
    }

    private static Band like(Band shape, double[] values) {
        return new Band(SIZE, shape.lower(), shape.upper(), values);
    }

    /** Of the result's inner product with some weights. */
    private static void assertAdjoint(
            double[] operand, UnaryOperator<double[]> operator, double[] weights, double[] adjoint) {
        Gradients.check(
                (point, gradient) -> {
                    System.arraycopy(adjoint, 0, gradient, 0, adjoint.length);
                    return Vectors.dot(operator.apply(point), weights);
                },
                operand,
                1e-6);
    }

    @Test
    void products() {
        Band left = any(width, 1);
        Band right = any(1, width);
        Band product = left.times(right);
        assertThat(dense(product).subtract(dense(left).multiply(dense(right))).getNorm())
                .isLessThan(1e-10);
        Band by = any(product.lower(), product.upper());
        Adjoints.Operands<Band, Band> adjoints = Adjoints.ofProduct(left, right, by);
        assertAdjoint(
                left.values(),
                values -> like(left, values).times(right).values(),
                by.values(),
                adjoints.first().values());
        assertAdjoint(
                right.values(),
                values -> left.times(like(right, values)).values(),
                by.values(),
                adjoints.second().values());

        double[] vector = vector();
        double[] weights = vector();
        assertThat(left.times(vector)).containsExactly(dense(left).operate(vector), within(1e-10));
        assertAdjoint(
                left.values(),
                values -> like(left, values).times(vector),
                weights,
                Adjoints.ofProduct(left, vector, weights).first().values());
        assertAdjoint(
                vector,
                left::times,
                weights,
                Adjoints.ofProduct(left, vector, weights).second());
    }

    @Test
    void outerProduct() {
        double[] left = vector();
        double[] right = vector();
        Band by = any(width, 1);
        assertBandOf(
                MatrixUtils.createColumnRealMatrix(left).multiply(MatrixUtils.createRowRealMatrix(right)),
                Band.outer(left, right, width, 1));
        assertAdjoint(
                left,
                values -> Band.outer(values, right, width, 1).values(),
                by.values(),
                Adjoints.ofOuter(left, right, by).first());
        assertAdjoint(
                right,
                values -> Band.outer(left, values, width, 1).values(),
                by.values(),
                Adjoints.ofOuter(left, right, by).second());
    }

    @Test
    void factor() {
        Band half = dominant();
        BandFactor factor = BandFactor.attempt(half).orElseThrow();
        CholeskyDecomposition oracle = new CholeskyDecomposition(JointGaussian.matrix(
                SIZE, SIZE, (row, column) -> half.get(Math.max(row, column), Math.min(row, column))));
        assertBandOf(oracle.getL(), factor.root());
        assertThat(factor.logDeterminant()).isCloseTo(Math.log(oracle.getDeterminant()), within(1e-10));
        Band by = any(width, 0);
        assertAdjoint(
                half.values(),
                values -> BandFactor.attempt(like(half, values))
                        .orElseThrow()
                        .root()
                        .values(),
                by.values(),
                Adjoints.ofFactor(factor, by).values());
        half.add(3, 3, -5);
        assertThat(BandFactor.attempt(half)).isEmpty();
    }

    @Test
    void solves() {
        Band root = dominant();
        BandFactor factor = new BandFactor(root);
        double[] vector = vector();
        double[] by = vector();
        RealMatrix inverse = MatrixUtils.inverse(dense(root));
        assertThat(factor.whiten(vector)).containsExactly(inverse.operate(vector), within(1e-10));
        assertThat(factor.backSubstitute(vector)).containsExactly(inverse.preMultiply(vector), within(1e-10));
        Adjoints.Operands<Band, double[]> forth = Adjoints.ofWhiten(factor, factor.whiten(vector), by);
        assertAdjoint(
                root.values(),
                values -> new BandFactor(like(root, values)).whiten(vector),
                by,
                forth.first().values());
        assertAdjoint(vector, factor::whiten, by, forth.second());
        Adjoints.Operands<Band, double[]> back = Adjoints.ofBackSubstitute(factor, factor.backSubstitute(vector), by);
        assertAdjoint(
                root.values(),
                values -> new BandFactor(like(root, values)).backSubstitute(vector),
                by,
                back.first().values());
        assertAdjoint(vector, factor::backSubstitute, by, back.second());
    }

    @Test
    void solveWithABand() {
        Band root = dominant();
        BandFactor factor = new BandFactor(root);
        Band right = any(3, 2);
        Band by = any(2, 1);
        assertBandOf(MatrixUtils.inverse(dense(root)).multiply(dense(right)), factor.whiten(right, 2, 1));
        Adjoints.Operands<Band, Band> adjoints = Adjoints.ofWhiten(factor, right, by);
        assertAdjoint(
                root.values(),
                values -> new BandFactor(like(root, values)).whiten(right, 2, 1).values(),
                by.values(),
                adjoints.first().values());
        assertAdjoint(
                right.values(),
                values -> factor.whiten(like(right, values), 2, 1).values(),
                by.values(),
                adjoints.second().values());
    }

    @Test
    void theInversesBandAndItsReverse() {
        Band root = dominant();
        BandFactor factor = new BandFactor(root);
        Band inverse = factor.inverseBand();
        Band by = any(width, 0);
        assertBandOf(MatrixUtils.inverse(dense(root).multiply(dense(root).transpose())), inverse);
        assertBandOf(dense(root), BandFactor.fromInverseBand(inverse).root());
        assertAdjoint(
                root.values(),
                values -> new BandFactor(like(root, values)).inverseBand().values(),
                by.values(),
                Adjoints.ofInverseBand(factor, inverse, by).values());
        assertAdjoint(
                inverse.values(),
                values ->
                        BandFactor.fromInverseBand(like(inverse, values)).root().values(),
                by.values(),
                Adjoints.ofFromInverseBand(inverse, by).values());
    }
}
