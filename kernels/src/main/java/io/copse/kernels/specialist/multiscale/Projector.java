package io.copse.kernels.specialist.multiscale;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Evaluates the basis at a block of rows, a cache's worth at a time. */
final class Projector {
    private static final int CHUNK_ROWS = 256;

    /** Beneath this logarithm a value is taken as 0, as its products would be subnormal and very slow. */
    private static final double LEAST_LOG = -100;

    /**
     * Some rows, with one row of each matrix apiece.
     *
     * @param values of the basis functions
     * @param whitened the same in an orthonormal basis, where the weights have a standard normal prior
     * @param precisions the inverse of all that the basis leaves of a row's variance: its noise, and the rest of the
     *     prior
     */
    record Chunk(Rows rows, Matrix powers, Matrix values, Matrix whitened, double[] precisions) {}

    private final Parameters parameters;
    private final Matrix coefficients;
    private final Cholesky gram;

    Projector(Parameters parameters) {
        this.parameters = parameters;
        GaussianBasis basis = new GaussianBasis(parameters);
        coefficients = basis.coefficients();
        gram = Cholesky.of(basis.gram());
    }

    Cholesky gram() {
        return gram;
    }

    void forEachChunk(Rows block, Consumer<Chunk> action) {
        for (int first = 0; first < block.count(); first += CHUNK_ROWS) {
            int end = Math.min(block.count(), first + CHUNK_ROWS);
            action.accept(project(block.select(IntStream.range(first, end).toArray())));
        }
    }

    private Chunk project(Rows rows) {
        Matrix powers = GaussianBasis.powers(rows.points());
        Matrix values = powers.times(coefficients);
        double[] entries = values.values();
        for (int at = 0; at < entries.length; at++) {
            entries[at] = entries[at] < LEAST_LOG ? 0 : Math.exp(entries[at]);
        }
        Matrix whitened = gram.whitenRows(values.copy());
        double[] explained = whitened.rowSquares();
        double variance = parameters.variance();
        double noise = parameters.noise();
        double[] precisions = Vectors.of(
                rows.count(), row -> 1 / (Math.max(0, variance - explained[row]) + noise / rows.weights()[row]));
        return new Chunk(rows, powers, values, whitened, precisions);
    }
}
