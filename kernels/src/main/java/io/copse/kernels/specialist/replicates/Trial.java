package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One trial's Gaussian values.
 *
 * @param places of its times in the grid, ascending and perhaps repeated
 * @param noises each value's noise as a multiple of the kernel's, or for a trial that stands for counts the noise itself
 * @param terms of its treatments
 */
public record Trial(int[] places, double[] values, double[] noises, double[] terms, boolean ofCounts) {
    /** The weights of some of the common values in each of a trial's values. */
    record Design(int[] columns, Matrix weights) {
        double[] times(double[] common) {
            return weights.times(Indices.select(common, columns));
        }

        Matrix whole(int size) {
            Matrix whole = Matrix.zeros(weights.rows(), size);
            IntStream.range(0, columns.length)
                    .forEach(at -> whole.addBlock(0, columns[at], Matrix.ofColumn(weights.column(at))));
            return whole;
        }

        /** Adds the transpose times a vector. */
        void addTransposed(double factor, double[] vector, double[] common) {
            IntStream.range(0, columns.length)
                    .forEach(at -> common[columns[at]] += factor * Vectors.dot(weights.column(at), vector));
        }
    }

    /** Trials that are equal in this have the same covariance. */
    public List<Buffer> pattern() {
        return List.of(IntBuffer.wrap(places), DoubleBuffer.wrap(noises), DoubleBuffer.wrap(terms));
    }

    double[] times(TrialKernel kernel) {
        return Indices.select(kernel.grid(), places);
    }

    /** Of its own curve's covariance plus the noise. */
    Cholesky factor(TrialKernel kernel) {
        double[] times = times(kernel);
        Triangle covariance = Triangle.of(kernel.covariance(TrialKernel.OWN, times, times));
        IntStream.range(0, times.length)
                .forEach(at -> covariance.addToDiagonal(at, noises[at] * (ofCounts ? 1 : kernel.noise(times[at]))));
        return Cholesky.of(covariance);
    }

    Design design(TrialKernel kernel) {
        int[] distinct = Arrays.stream(places).distinct().toArray();
        Matrix effects = kernel.effects(times(kernel), terms);
        int[] used = IntStream.range(0, effects.columns())
                .filter(column -> Arrays.stream(effects.column(column)).anyMatch(weight -> weight != 0))
                .toArray();
        Matrix weights = Matrix.zeros(places.length, distinct.length + used.length);
        IntStream.range(0, places.length)
                .forEach(row -> weights.set(row, Arrays.binarySearch(distinct, places[row]), 1));
        IntStream.range(0, used.length)
                .forEach(at -> weights.addBlock(0, distinct.length + at, Matrix.ofColumn(effects.column(used[at]))));
        return new Design(
                IntStream.concat(
                                Arrays.stream(distinct),
                                Arrays.stream(used).map(column -> kernel.grid().length + column))
                        .toArray(),
                weights);
    }
}
