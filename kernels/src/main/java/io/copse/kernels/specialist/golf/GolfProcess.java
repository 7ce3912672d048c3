package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The Gaussian process of a complete grid at fixed parameters. The field is the loadings times the factors, plus a level
 * at each site; the levels are integrated out with the factors.
 */
final class GolfProcess {
    /** A factor is drawn as a filter's output with this much more signal than noise, which needs no factor of a singular matrix. */
    private static final double LOG_CLEAN = Math.log(1e10);

    private final double[] positions;
    private final int order;
    private final GolfParameters parameters;
    private final FactorFilters filters;

    /** The innovations of a constant series. */
    private final double[][] constant;

    private final double[] ones;

    GolfProcess(double[] positions, int order, GolfParameters parameters) {
        this.positions = positions;
        this.order = order;
        this.parameters = parameters;
        filters = parameters.filters(positions, order, 0);
        double[][] series = new double[positions.length][];
        Arrays.fill(series, Vectors.filled(parameters.logVariances().length, 1));
        constant = filters.innovations(series);
        ones = filters.products(constant, constant);
    }

    GolfEvidence weigh(ProjectedGrid grid) {
        double[][] innovations = filters.innovations(grid.series());
        return new GolfEvidence(
                grid,
                Vectors.of(ones.length, filters::logDeterminant),
                filters.products(innovations, innovations),
                filters.products(constant, innovations),
                ones);
    }

    /** The posterior mean of the field. */
    double[] smooth(double[] cells, GolfLoadings loadings) {
        double[][] series = loadings.project(cells);
        double[][] innovations = filters.innovations(series);
        double[] levels = filters.products(constant, innovations);
        Arrays.setAll(levels, factor -> levels[factor] / (ones[factor] + 1 / parameters.levelVariance(factor)));
        for (int step = 0; step < series.length; step++) {
            for (int factor = 0; factor < levels.length; factor++) {
                innovations[step][factor] -= levels[factor] * constant[step][factor];
            }
        }
        double[][] noises = filters.solve(innovations);
        // The sites' levels are added in full below, so their part within the factors' span is taken out here.
        double shrinkage = parameters.siteShrinkage(series.length);
        double[] factorMeans = ProjectedGrid.factorMeans(series);
        for (int step = 0; step < series.length; step++) {
            Vectors.addScaled(series[step], -1, noises[step]);
            Vectors.addScaled(series[step], -shrinkage, factorMeans);
        }
        return addLevels(loadings.combine(series), shrinkage, ProjectedGrid.siteMeans(cells, loadings.sites()));
    }

    /** From the posterior of the field: a draw from the prior, corrected by what it would have made of the cells. */
    double[] draw(double[] cells, GolfLoadings loadings, double noise, SplittableRandom random) {
        double deviation = Math.sqrt(noise);
        double[] scales = Vectors.of(
                ones.length, factor -> deviation * Math.exp(parameters.logVariances()[factor] / 2));
        double[] levels =
                Vectors.of(ones.length, factor -> Math.exp(parameters.logLevelShare() / 2) * random.nextGaussian());
        double[][] series = parameters
                .withFactors(new double[ones.length], parameters.logLengths())
                .filters(positions, order, LOG_CLEAN)
                .draw(random);
        double toUnit = Math.exp(-LOG_CLEAN / 2);
        for (double[] step : series) {
            Arrays.setAll(step, factor -> scales[factor] * (toUnit * step[factor] + levels[factor]));
        }
        double[] field = addLevels(
                loadings.combine(series),
                deviation * Math.exp(parameters.logSiteVariance() / 2),
                Vectors.of(loadings.sites(), site -> random.nextGaussian()));
        double[] misses =
                Vectors.of(cells.length, cell -> cells[cell] - field[cell] - deviation * random.nextGaussian());
        Vectors.addScaled(field, 1, smooth(misses, loadings));
        return field;
    }

    private static double[] addLevels(double[] field, double scale, double[] levels) {
        for (int first = 0; first < field.length; first += levels.length) {
            for (int site = 0; site < levels.length; site++) {
                field[first + site] += scale * levels[site];
            }
        }
        return field;
    }
}
