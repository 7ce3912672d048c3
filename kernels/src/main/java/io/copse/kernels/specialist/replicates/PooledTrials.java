package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All trials as one Gaussian likelihood of the common values.
 *
 * @param precision packed as a {@link Triangle}
 */
public record PooledTrials(TrialKernel kernel, double[] naturalMeans, double[] precision) implements Serializable {
    /** Treatments that never met some time, or that add up to a constant, leave the precision singular. */
    private static final double RIDGE = 1e-11;

    private static final double RELATIVE_RIDGE = 1e-13;

    /** What these trials add to the natural means and then to the precision, for adding to those of others. */
    public static ExactSums sums(TrialKernel kernel, List<TrialScatter> trials) {
        double[] terms = new double[kernel.size() + Triangle.start(kernel.size())];
        trials.forEach(alike -> add(
                alike,
                alike.mean().design(kernel),
                alike.mean().factor(kernel).inverse().toSymmetric(),
                kernel.size(),
                terms));
        ExactSums sums = new ExactSums(terms.length);
        sums.addAll(0, terms);
        return sums;
    }

    static void add(TrialScatter alike, Trial.Design design, Matrix inverse, int size, double[] sums) {
        design.addTransposed(alike.count(), inverse.times(alike.mean().values()), sums);
        Matrix precision = design.weights().transposeTimes(inverse.times(design.weights()));
        int[] columns = design.columns();
        for (int column = 0; column < columns.length; column++) {
            for (int row = 0; row <= column; row++) {
                sums[size + Triangle.start(columns[column]) + columns[row]] +=
                        alike.count() * precision.get(row, column);
            }
        }
    }

    /** From the values of {@link #sums}. */
    public static PooledTrials of(TrialKernel kernel, double[] sums) {
        Triangle precision = new Triangle(Arrays.copyOfRange(sums, kernel.size(), sums.length), kernel.size());
        IntStream.range(0, kernel.size())
                .forEach(at -> precision.addToDiagonal(at, RIDGE + RELATIVE_RIDGE * precision.get(at, at)));
        return new PooledTrials(kernel, Arrays.copyOf(sums, kernel.size()), precision.values());
    }

    /** Format version 2 holds a noisy sight of the shared curve, and that noise's covariance. */
    public static PooledTrials read(BinaryReader in, boolean versionTwo) {
        TrialKernel kernel = TrialKernel.read(in, versionTwo);
        double[] vector = in.readDoubles(kernel.size());
        double[] matrix = in.readDoubles(Triangle.start(kernel.size()));
        if (!versionTwo) {
            return new PooledTrials(kernel, vector, matrix);
        }
        Cholesky noise = Cholesky.of(new Triangle(matrix, kernel.size()));
        return new PooledTrials(kernel, noise.solve(vector), noise.inverse().values());
    }

    public void write(BinaryWriter out) {
        kernel.write(out);
        Stream.of(naturalMeans, precision).forEach(out::writeDoubles);
    }
}
