package io.copse.kernels.specialist.graph;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.banded.Band;
import io.copse.kernels.specialist.shared.banded.BandFactor;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The doubt about the features' coefficients, which are standard normal beforehand. Where a node has many rows, its field makes up
 * for an error in them, so only the terms that differ from those rows' add doubt.
 *
 * @param precision of the coefficients with the field integrated out, packed as a {@link Triangle}
 * @param absorbed for each term, how far each node's field falls when its coefficient rises by 1
 */
public record EffectDoubt(double[] precision, double[][] absorbed) {
    public static final EffectDoubt NONE = new EffectDoubt(new double[0], new double[0][]);

    /** By the Schur complement of the field in the joint precision. The rows hold the effects already. */
    public static EffectDoubt of(NodeRows rows, GraphField field) {
        int count = rows.termCount();
        if (count == 0) {
            return NONE;
        }
        LatentGaussians beliefs = field.beliefs();
        double[][] ties = new double[count][beliefs.count()];
        Matrix scaled = Matrix.zeros(count, rows.labels().length);
        for (int node = 0; node < beliefs.count(); node++) {
            for (int row : rows.ofNode()[node]) {
                double precision = rows.ofRow(
                                row,
                                beliefs.mean()[node],
                                beliefs.variance()[node],
                                field.prior().noise())
                        .precision();
                for (int term = 0; term < count; term++) {
                    ties[term][node] += precision * rows.terms()[row][term];
                    scaled.set(term, row, Math.sqrt(precision) * rows.terms()[row][term]);
                }
            }
        }
        // The belief's own sites may lag a step behind these precisions, which the subtraction would magnify.
        Band joint = field.prior().precision().copy();
        IntStream.range(0, beliefs.count())
                .forEach(node -> joint.add(
                        node,
                        node,
                        rows.expect(
                                        node,
                                        beliefs.mean()[node],
                                        beliefs.variance()[node],
                                        field.prior().noise())
                                .precision()));
        BandFactor factor = BandFactor.attempt(joint).orElseGet(field::factor);
        double[][] absorbed = Arrays.stream(ties).map(factor::solve).toArray(double[][]::new);
        Matrix precision = scaled.timesTranspose(scaled);
        for (int one = 0; one < count; one++) {
            for (int other = 0; other < count; other++) {
                precision.add(one, other, (one == other ? 1 : 0) - Vectors.dot(ties[one], absorbed[other]));
            }
        }
        return new EffectDoubt(Triangle.of(precision).values(), absorbed);
    }

    public static EffectDoubt read(BinaryReader in, int terms, int nodes) {
        return new EffectDoubt(
                in.readDoubles(Triangle.start(terms)),
                IntStream.range(0, terms)
                        .mapToObj(term -> in.readDoubles(nodes))
                        .toArray(double[][]::new));
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(precision);
        Arrays.stream(absorbed).forEach(out::writeDoubles);
    }

    public EffectDoubt select(int[] places) {
        return new EffectDoubt(
                precision,
                Arrays.stream(absorbed)
                        .map(term -> Indices.select(term, places))
                        .toArray(double[][]::new));
    }

    public Cholesky factor() {
        return Cholesky.of(new Triangle(precision.clone(), absorbed.length));
    }

    /** What it adds to the field's variance for one row. A negative node is one that the network lacks. */
    public double variance(Cholesky factor, double[] terms, int node) {
        double[] whitened =
                factor.whiten(Vectors.of(terms.length, term -> terms[term] - (node < 0 ? 0 : absorbed[term][node])));
        return Vectors.dot(whitened, whitened);
    }
}
