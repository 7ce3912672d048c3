package io.copse.kernels.specialist.lattice;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.statespace.KalmanFactor;
import io.copse.kernels.statespace.MaternDynamics;
import java.util.Arrays;

/** One factor of the grid's covariance: the correlations among the lines that cross one axis. */
final class GridAxis {
    private final double[] lines;
    private final MaternDynamics matern;
    private final double[][] correlations;
    private final KalmanFactor factor;

    GridAxis(double[] lines, MaternDynamics matern) {
        this.lines = lines;
        this.matern = matern;
        correlations = Arrays.stream(lines).mapToObj(this::correlate).toArray(double[][]::new);
        Rows rows = Rows.unweighted(new Points(lines, lines.length, 1), new double[lines.length]);
        // A product does not depend on the noise, which only keeps the filter stable.
        factor = new KalmanFactor(matern.observed(1, 1), rows);
    }

    /** By the correlations, in linear time. The values have a row for each line. */
    double[][] multiply(double[][] values) {
        return factor.multiplyColumns(values);
    }

    /** With every line; not to be changed. */
    double[] correlationsOf(int line) {
        return correlations[line];
    }

    /** With every line; not to be changed. */
    double[] correlationsAt(double coordinate) {
        int line = Arrays.binarySearch(lines, coordinate);
        return line >= 0 ? correlations[line] : correlate(coordinate);
    }

    private double[] correlate(double coordinate) {
        return Arrays.stream(lines)
                .map(line -> Double.isFinite(coordinate) ? matern.correlation(Math.abs(line - coordinate)) : 0)
                .toArray();
    }
}
