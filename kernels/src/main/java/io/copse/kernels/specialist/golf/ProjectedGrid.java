package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/**
 * A complete grid, split into the factors' series and what they cannot express.
 *
 * @param restSquares the sum of squares outside the factors' span
 * @param restTrendSquares the parts of it that are due to each term of the {@link SiteTrends}
 */
record ProjectedGrid(double[][] series, int sites, double restSquares, double[] restTrendSquares) {
    static ProjectedGrid of(double[] cells, GolfLoadings loadings, double[] positions) {
        double[][] series = loadings.project(cells);
        double explained = Arrays.stream(series)
                .mapToDouble(step -> Vectors.dot(step, step))
                .sum();
        return new ProjectedGrid(
                series,
                loadings.sites(),
                Vectors.dot(cells, cells) - explained,
                Arrays.stream(SiteTrends.basis(positions))
                        .mapToDouble(term -> {
                            double[] ofSites = siteMeans(cells, term);
                            double[] ofFactors = factorMeans(series, term);
                            return series.length * (Vectors.dot(ofSites, ofSites) - Vectors.dot(ofFactors, ofFactors));
                        })
                        .toArray());
    }

    /** Of each site's values times a term of the basis. */
    static double[] siteMeans(double[] cells, double[] term) {
        int sites = cells.length / term.length;
        double[] means = new double[sites];
        for (int step = 0; step < term.length; step++) {
            double share = term[step] / term.length;
            for (int site = 0; site < sites; site++) {
                means[site] += share * cells[step * sites + site];
            }
        }
        return means;
    }

    static double[] factorMeans(double[][] series, double[] term) {
        double[] means = new double[series[0].length];
        for (int step = 0; step < series.length; step++) {
            Vectors.addScaled(means, term[step] / series.length, series[step]);
        }
        return means;
    }
}
