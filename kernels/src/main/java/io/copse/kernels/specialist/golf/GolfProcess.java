package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The Gaussian process of a complete grid at fixed parameters. The field is the loadings times the factors, plus a trend at each site; the trends are integrated out with the factors.
 */
final class GolfProcess {
    /** A factor is drawn as a filter's output with this much more signal than noise, which needs no factor of a singular matrix. */
    private static final double LOG_CLEAN = Math.log(1e10);

    private final double[] positions;
    private final int order;
    private final GolfParameters parameters;
    private final FactorFilters filters;

    private final int factors;
    private final double[][] basis;

    /** Of each term of the basis. */
    private final double[][][] termInnovations;

    /** As in {@link GolfEvidence}. */
    private final double[][] products;

    GolfProcess(double[] positions, int order, GolfParameters parameters) {
        this.positions = positions;
        this.order = order;
        this.parameters = parameters;
        filters = parameters.filters(positions, order, 0);
        factors = parameters.logVariances().length;
        basis = SiteTrends.basis(positions);
        termInnovations = Arrays.stream(basis)
                .map(term -> filters.innovations(Arrays.stream(term)
                        .mapToObj(value -> Vectors.filled(parameters.logVariances().length, value))
                        .toArray(double[][]::new)))
                .toArray(double[][][]::new);
        products = new double[][] {
            filters.products(termInnovations[0], termInnovations[0]),
            filters.products(termInnovations[0], termInnovations[1]),
            filters.products(termInnovations[1], termInnovations[1])
        };
    }

    GolfEvidence weigh(ProjectedGrid grid) {
        double[][] innovations = filters.innovations(grid.series());
        return new GolfEvidence(
                grid,
                Vectors.of(factors, filters::logDeterminant),
                filters.products(innovations, innovations),
                crosses(innovations),
                products);
    }

    /** The posterior mean of the field. */
    double[] smooth(double[] cells, GolfLoadings loadings) {
        double[][] series = loadings.project(cells);
        double[][] innovations = filters.innovations(series);
        double[][] trends = crosses(innovations);
        for (int factor = 0; factor < factors; factor++) {
            double[] own = parameters.trendPrecision(factor, products).solve(trends[0][factor], trends[1][factor]);
            trends[0][factor] = own[0];
            trends[1][factor] = own[1];
        }
        for (int step = 0; step < series.length; step++) {
            for (int term = 0; term < SiteTrends.TERMS; term++) {
                FactorFilters.addProducts(innovations[step], -1, trends[term], termInnovations[term][step]);
            }
        }
        double[][] noises = filters.solve(innovations);
        // The sites' trends are added in full below, so their part within the factors' span is taken out here.
        double[] shrinkages =
                Vectors.of(SiteTrends.TERMS, term -> parameters.trends().shrinkage(term, series.length));
        double[][] factorMeans = Arrays.stream(basis)
                .map(term -> ProjectedGrid.factorMeans(series, term))
                .toArray(double[][]::new);
        for (int step = 0; step < series.length; step++) {
            Vectors.addScaled(series[step], -1, noises[step]);
            for (int term = 0; term < SiteTrends.TERMS; term++) {
                Vectors.addScaled(series[step], -shrinkages[term] * basis[term][step], factorMeans[term]);
            }
        }
        double[] field = loadings.combine(series);
        for (int term = 0; term < SiteTrends.TERMS; term++) {
            addTerm(field, basis[term], shrinkages[term], ProjectedGrid.siteMeans(cells, basis[term]));
        }
        return field;
    }

    /** From the posterior of the field: a draw from the prior, corrected by what it would have made of the cells. */
    double[] draw(double[] cells, GolfLoadings loadings, double noise, SplittableRandom random) {
        double deviation = Math.sqrt(noise);
        double[] scales =
                Vectors.of(factors, factor -> deviation * Math.exp(parameters.logVariances()[factor] / 2));
        double[][] trends = Arrays.stream(parameters.trends().logShares())
                .mapToObj(log -> Vectors.of(factors, factor -> Math.exp(log / 2) * random.nextGaussian()))
                .toArray(double[][]::new);
        double[][] series = parameters
                .withFactors(new double[factors], parameters.logLengths())
                .filters(positions, order, LOG_CLEAN)
                .draw(random);
        double toUnit = Math.exp(-LOG_CLEAN / 2);
        for (int step = 0; step < series.length; step++) {
            for (int factor = 0; factor < factors; factor++) {
                series[step][factor] = scales[factor]
                        * (toUnit * series[step][factor] + trends[0][factor] + basis[1][step] * trends[1][factor]);
            }
        }
        double[] field = loadings.combine(series);
        for (int term = 0; term < SiteTrends.TERMS; term++) {
            addTerm(
                    field,
                    basis[term],
                    deviation * Math.exp(parameters.trends().logSiteVariances()[term] / 2),
                    Vectors.of(loadings.sites(), site -> random.nextGaussian()));
        }
        double[] misses =
                Vectors.of(cells.length, cell -> cells[cell] - field[cell] - deviation * random.nextGaussian());
        Vectors.addScaled(field, 1, smooth(misses, loadings));
        return field;
    }

    private double[][] crosses(double[][] innovations) {
        return Arrays.stream(termInnovations)
                .map(term -> filters.products(term, innovations))
                .toArray(double[][]::new);
    }

    private static void addTerm(double[] field, double[] term, double scale, double[] coefficients) {
        for (int step = 0; step < term.length; step++) {
            double value = scale * term[step];
            for (int site = 0; site < coefficients.length; site++) {
                field[step * coefficients.length + site] += value * coefficients[site];
            }
        }
    }
}
