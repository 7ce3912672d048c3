package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/**
 * A complete grid, split into the factors' series and what they cannot express.
 *
 * @param restSquares the sum of squares outside the factors' span
 * @param restLevelSquares the part of it that is due to the sites' means
 */
record ProjectedGrid(double[][] series, int sites, double restSquares, double restLevelSquares) {
    static ProjectedGrid of(double[] cells, GolfLoadings loadings) {
        double[][] series = loadings.project(cells);
        double[] siteMeans = siteMeans(cells, loadings.sites());
        double[] factorMeans = factorMeans(series);
        double explained = Arrays.stream(series)
                .mapToDouble(step -> Vectors.dot(step, step))
                .sum();
        return new ProjectedGrid(
                series,
                siteMeans.length,
                Vectors.dot(cells, cells) - explained,
                series.length * (Vectors.dot(siteMeans, siteMeans) - Vectors.dot(factorMeans, factorMeans)));
    }

    static double[] siteMeans(double[] cells, int sites) {
        double[] means = new double[sites];
        double share = (double) sites / cells.length;
        for (int first = 0; first < cells.length; first += sites) {
            for (int site = 0; site < sites; site++) {
                means[site] += share * cells[first + site];
            }
        }
        return means;
    }

    static double[] factorMeans(double[][] series) {
        double[] means = new double[series[0].length];
        Arrays.stream(series).forEach(step -> Vectors.addScaled(means, 1.0 / series.length, step));
        return means;
    }
}
