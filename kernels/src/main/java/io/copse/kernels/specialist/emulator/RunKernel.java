package io.copse.kernels.specialist.emulator;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The correlation between runs, which all outputs share.
 *
 * @param lengths one for each input
 * @param nugget the noise, as a share of an output's variance
 */
public record RunKernel(Matern matern, double[] lengths, double nugget) implements Serializable {
    public static RunKernel read(BinaryReader in, int dimensions) {
        return new RunKernel(in.readName(Matern.class), in.readDoubles(dimensions), in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeString(matern.name());
        out.writeDoubles(lengths);
        out.writeDouble(nugget);
    }

    /** A row for each of the first points and a column for each of the second, without the nugget. */
    Matrix correlations(Points first, Points second) {
        Matrix correlations = distances(scaled(first), scaled(second));
        double[] values = correlations.values();
        Arrays.setAll(values, at -> matern.correlation(values[at]));
        return correlations;
    }

    /** With the nugget. */
    Triangle covariance(RunDesign design) {
        Matrix scaled = scaled(design.inputs());
        Triangle covariance = Triangle.of(distances(scaled, scaled));
        double[] values = covariance.values();
        Arrays.setAll(values, at -> matern.correlation(values[at]));
        for (int run = 0; run < design.runs(); run++) {
            covariance.set(run, run, 1 + nugget / design.weights()[run]);
        }
        return covariance;
    }

    /** Half the trace of a symmetric matrix times the covariance's derivative, by each log length and then the log nugget. */
    double[] halfTraces(RunDesign design, Matrix symmetric) {
        Matrix scaled = scaled(design.inputs());
        Matrix derivatives = distances(scaled, scaled);
        double[] traces = new double[lengths.length + 1];
        for (int run = 0; run < design.runs(); run++) {
            for (int other = 0; other < run; other++) {
                double distance = derivatives.get(other, run);
                derivatives.set(
                        other,
                        run,
                        distance > 0
                                ? symmetric.get(other, run) * matern.byLogLength(distance) / (distance * distance)
                                : 0);
            }
            derivatives.set(run, run, 0);
            traces[lengths.length] += symmetric.get(run, run) * nugget / design.weights()[run] / 2;
        }
        // Expanding each squared difference turns the sum over pairs and inputs into one matrix product.
        double[] totals = derivatives.mirrorUpper().times(Vectors.filled(design.runs(), 1));
        Matrix pulled = derivatives.times(scaled);
        for (int input = 0; input < lengths.length; input++) {
            for (int run = 0; run < design.runs(); run++) {
                traces[input] +=
                        scaled.get(run, input) * (totals[run] * scaled.get(run, input) - pulled.get(run, input));
            }
        }
        return traces;
    }

    /** A row for each point, in the units that {@link Matern#correlation} takes. */
    private Matrix scaled(Points points) {
        return new Matrix(points.values().clone(), points.dimensions(), points.count())
                .scaleRows(Vectors.of(lengths.length, input -> matern.rate() / lengths[input]))
                .transposed();
    }

    private static Matrix distances(Matrix first, Matrix second) {
        Matrix distances = first.timesTranspose(second);
        double[] firstSquares = first.rowSquares();
        double[] secondSquares = second.rowSquares();
        for (int column = 0; column < second.rows(); column++) {
            for (int row = 0; row < first.rows(); row++) {
                distances.set(
                        row,
                        column,
                        Math.sqrt(Math.max(
                                0, firstSquares[row] + secondSquares[column] - 2 * distances.get(row, column))));
            }
        }
        return distances;
    }
}
