package io.copse.kernels.specialist.shared.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.JointGaussian;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The oracle for the variational GPs: the uncollapsed bound and the predictions, from whole matrices.
 *
 * @param gram among the inducing values
 * @param cross a row for each inducing value, and a column for each row of data
 */
public record DenseBound(RealMatrix gram, RealMatrix cross, Rows rows, RbfScales scales) {
    public static Rows someRows(int count, int dimensions, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Points points =
                new Points(random.doubles((long) count * dimensions, -1.5, 1.5).toArray(), count, dimensions);
        return new Rows(
                points,
                Vectors.of(
                        count,
                        row -> Math.sin(2 * points.get(row, 0)) * points.get(row, dimensions - 1)
                                + random.nextGaussian() / 5),
                random.doubles(count, 0.5, 2).toArray());
    }

    /** Three blocks, of which one is empty. */
    public static RowSource inBlocks(Rows rows) {
        int[][] members = Indices.group(
                IntStream.range(0, rows.count()).map(row -> row % 2).toArray(), 3);
        return new RowSource() {
            @Override
            public <R extends Serializable> List<R> map(Pass<R> pass) {
                return Arrays.stream(members).map(rows::select).map(pass).toList();
            }
        };
    }

    public static double covariance(RbfScales scales, Points left, int one, Points right, int other) {
        return scales.variance()
                * Math.exp(-IntStream.range(0, left.dimensions())
                                .mapToDouble(axis -> Math.pow(
                                        (left.get(one, axis) - right.get(other, axis)) / scales.length(axis), 2))
                                .sum()
                        / 2);
    }

    public static JointGaussian exact(RbfScales scales, Rows rows) {
        return JointGaussian.condition(
                rows.count(),
                (one, other) -> covariance(scales, rows.points(), one, rows.points(), other),
                rows.labels(),
                noises(scales, rows));
    }

    /** Holds a GP against the belief N(K heights, spread). */
    public void assertMatches(InducedGp gp, double[] heights, RealMatrix spread) {
        RealMatrix inverse = MatrixUtils.inverse(gram);
        RealMatrix interpolation = inverse.multiply(cross);
        RealMatrix change =
                interpolation.transpose().multiply(spread.subtract(gram)).multiply(interpolation);
        double[] mean = cross.preMultiply(heights);
        double[] variance = Vectors.of(rows.count(), row -> scales.variance() + change.getEntry(row, row));
        double bound = -(Vectors.dot(heights, gram.operate(heights))
                        + inverse.multiply(spread).getTrace()
                        - heights.length
                        - Math.log(new LUDecomposition(inverse.multiply(spread)).getDeterminant()))
                / 2;
        double[] noises = noises(scales, rows);
        for (int row = 0; row < mean.length; row++) {
            bound -= (Math.log(2 * Math.PI * noises[row])
                            + (Math.pow(rows.labels()[row] - mean[row], 2) + variance[row]) / noises[row])
                    / 2;
        }

        Posterior found = gp.posterior().apply(rows.points());
        assertThat(found.mean()).containsExactly(mean, within(1e-9));
        assertThat(found.variance()).containsExactly(variance, within(1e-9));
        assertThat(gp.bound(inBlocks(rows))).isCloseTo(bound, within(1e-8));
    }

    /** The best mean at the rows, were the belief unrestricted. */
    public double[] bestMean() {
        RealMatrix weighted = cross.multiply(MatrixUtils.createRealDiagonalMatrix(scales.precisions(rows)));
        return cross.preMultiply(MatrixUtils.inverse(gram.add(weighted.multiply(cross.transpose())))
                .operate(weighted.operate(rows.labels())));
    }

    /** Titsias's bound, which no belief about these inducing values exceeds. */
    public double collapsed() {
        RealMatrix spanned =
                cross.transpose().multiply(MatrixUtils.inverse(gram)).multiply(cross);
        double[] noises = noises(scales, rows);
        return JointGaussian.condition(rows.count(), spanned::getEntry, rows.labels(), noises)
                        .logLikelihood()
                - IntStream.range(0, noises.length)
                                .mapToDouble(row -> (scales.variance() - spanned.getEntry(row, row)) / noises[row])
                                .sum()
                        / 2;
    }

    private static double[] noises(RbfScales scales, Rows rows) {
        return Vectors.of(rows.count(), row -> scales.noise() / rows.weights()[row]);
    }
}
