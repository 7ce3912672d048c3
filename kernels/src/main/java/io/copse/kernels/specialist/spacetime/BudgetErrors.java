package io.copse.kernels.specialist.spacetime;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The joint covariance of a {@link BudgetPosterior}'s errors at some queries. The paper draws samples by Matheron's rule, which needs a
 * root of the prior at all sites. We take the covariance of that rule instead: a prediction weighs the sums by some A, so its errors have
 * the covariance K - A C - C'A' + A G A', where K, C and G are the priors among the queries, across, and among the sums.
 * That is a covariance however the factors were truncated.
 */
final class BudgetErrors {
    /** Queries times sums, of which two matrices are held. */
    private static final long MOST_WEIGHTS = 1 << 25;

    /** The most numbers that one pass over the sites' covariance yields, unless a single time needs more. */
    private static final long MOST_SPREAD = 1 << 24;

    private final FieldKernel kernel;
    private final Points sites;
    private final List<BudgetStep> steps;
    private final List<Matrix> noises;
    private final Points queries;
    private final BudgetStates atPlace;

    /** Where each time's sums start among all, and then their number. */
    private final int[] starts;

    private final int[] gaps;
    private final double[][] factors;

    /** A row for each query and a column for each effect. */
    private final Matrix covariates;

    /** C, without the effects. */
    private final Matrix across;

    BudgetErrors(FieldKernel kernel, Points sites, List<BudgetStep> steps, List<Matrix> noises, Points queries) {
        this.kernel = kernel;
        this.sites = sites;
        this.steps = steps;
        this.noises = noises;
        this.queries = queries;
        atPlace = new BudgetStates(kernel, 1, 0);
        starts = IntStream.concat(
                        IntStream.of(0),
                        steps.stream().mapToInt(step -> step.actions().count()))
                .toArray();
        Arrays.parallelPrefix(starts, Integer::sum);
        if ((long) sums() * queries.count() > MOST_WEIGHTS) {
            throw new InvalidInputException(
                    "This model can sample " + MOST_WEIGHTS / sums() + " rows jointly, and there are " + queries.count()
                            + ". Sample fewer, or train with a lower option 'budget' or on fewer times.");
        }
        gaps = new int[queries.count()];
        factors = new double[queries.count()][];
        across = Matrix.zeros(sums(), queries.count());
        covariates = Matrix.zeros(queries.count(), kernel.covariates());
        for (int effect = 0; effect < kernel.covariates(); effect++) {
            covariates.addBlock(0, effect, Matrix.ofColumn(queries.column(1 + kernel.axes() + effect)));
        }
    }

    /**
     * Every query must be described before the covariance is asked for.
     *
     * @param factor its mean, and then its covariances with the filter's columns and the smoother's
     * @param withActions for each time, the prior covariance of its place's states with the sums
     */
    void describe(int query, int gap, double[] factor, List<Matrix> withActions) {
        gaps[query] = gap;
        factors[query] = factor;
        for (int step = 0; step < steps.size(); step++) {
            for (int term = 0; term < atPlace.terms(); term++) {
                double inTime = correlation(term, timeOf(query), steps.get(step).time());
                for (int sum = 0; sum < count(step); sum++) {
                    across.add(
                            starts[step] + sum,
                            query,
                            inTime * withActions.get(step).get(atPlace.first(term), sum));
                }
            }
        }
    }

    Matrix covariance() {
        Matrix weights = weights();
        Matrix covariance = amongQueries();
        Matrix explained = weights.transposeTimes(across).scale(-1);
        covariance.addBlock(0, 0, explained);
        covariance.addBlock(0, 0, explained.transposed());
        for (int term = 0; term < atPlace.terms(); term++) {
            int batch = (int) Math.max(
                    1,
                    MOST_SPREAD
                            / sites.count()
                            / IntStream.range(0, steps.size())
                                    .map(this::count)
                                    .max()
                                    .orElseThrow());
            for (int from = 0; from < steps.size(); from += batch) {
                addAmongSums(term, from, Math.min(steps.size(), from + batch), weights, covariance);
            }
        }
        // What each error takes from each effect, in units of the effect's prior deviation.
        double deviation = Math.sqrt(kernel.effectVariance());
        Matrix onEffects = covariates.transposed().scale(deviation);
        for (int step = 0; step < steps.size(); step++) {
            Matrix own = weights.block(starts[step], 0, count(step), queries.count());
            covariance.addProduct(1, own, true, noises.get(step).times(own), false);
            onEffects.addProduct(-1 / deviation, steps.get(step).onEffects(), false, own, false);
        }
        covariance.addProduct(1, onEffects, true, onEffects, false);
        return covariance.mirrorUpper();
    }

    /** A', with a column for each query. The mixtures that make the factors' columns from the sums are run in reverse. */
    private Matrix weights() {
        Matrix weights = Matrix.zeros(sums(), queries.count());
        int last = steps.size();
        int[][] inGap = Indices.group(gaps, last + 1);
        Matrix onPast = Matrix.zeros(filterRank(last), queries.count());
        for (int gap = last; gap > 0; gap--) {
            int rank = filterRank(gap);
            for (int query : inGap[gap]) {
                onPast.addBlock(0, query, Matrix.ofColumn(Arrays.copyOfRange(factors[query], 1, 1 + rank)));
                if (gap < last) {
                    // The smoother's columns are what the filter's leave unexplained of the later sums.
                    Matrix coupling = steps.get(gap).coupling();
                    onPast.addBlock(
                            0,
                            query,
                            coupling.block(0, 1, rank, coupling.columns() - 1)
                                    .times(onLater(query))
                                    .scale(-1));
                }
            }
            onPast = unmix(steps.get(gap - 1).forward(), onPast, gap - 1, weights);
        }
        Matrix onFuture = Matrix.zeros(steps.get(0).backward().columns() - 1, queries.count());
        for (int gap = 0; gap < last; gap++) {
            for (int query : inGap[gap]) {
                onFuture.addBlock(0, query, onLater(query));
            }
            onFuture = unmix(steps.get(gap).backward(), onFuture, gap, weights);
        }
        return weights;
    }

    /** Passes weights of a mixture's columns on to the step's sums, and returns those of the columns that it carried over. */
    private Matrix unmix(Matrix mixture, Matrix onColumns, int step, Matrix weights) {
        Matrix onParts =
                mixture.block(1, 1, mixture.rows() - 1, mixture.columns() - 1).times(onColumns);
        int carried = onParts.rows() - count(step);
        weights.addBlock(starts[step], 0, onParts.block(carried, 0, count(step), queries.count()));
        return onParts.block(0, 0, carried, queries.count());
    }

    private Matrix onLater(int query) {
        return Matrix.ofColumn(Arrays.copyOfRange(factors[query], 1 + filterRank(gaps[query]), factors[query].length));
    }

    private int filterRank(int gap) {
        return gap == 0 ? 0 : steps.get(gap - 1).forward().columns() - 1;
    }

    /** K, without the effects. A query that lacks its place or time is independent of the others. */
    private Matrix amongQueries() {
        Points places = FieldModel.placesOf(queries, kernel.axes());
        SiteCovariance inSpace = new SiteCovariance(kernel, places);
        Matrix prior = Matrix.zeros(queries.count(), queries.count());
        double[] row = new double[queries.count()];
        for (int term = 0; term < atPlace.terms(); term++) {
            for (int query = 0; query < queries.count(); query++) {
                inSpace.ofTerm(term, places, query, row);
                for (int other = 0; other < query; other++) {
                    double product = row[other] * correlation(term, timeOf(query), timeOf(other));
                    prior.add(other, query, Double.isFinite(product) ? product : 0);
                }
                prior.add(query, query, kernel.variance(term));
            }
        }
        return prior.mirrorUpper();
    }

    /** Adds to A G A' what one term gives the rows of G of some times. */
    private void addAmongSums(int term, int from, int to, Matrix weights, Matrix covariance) {
        SiteCovariance inSpace = new SiteCovariance(kernel, sites);
        List<Matrix> spread = IntStream.range(from, to)
                .mapToObj(step -> Matrix.zeros(sites.count(), count(step)))
                .toList();
        double[] row = new double[sites.count()];
        for (int site = 0; site < sites.count(); site++) {
            inSpace.ofTerm(term, sites, site, row);
            for (int step = from; step < to; step++) {
                steps.get(step).actions().sum(row, spread.get(step - from), site);
            }
        }
        for (int step = from; step < to; step++) {
            double[][] bySite = IntStream.range(0, count(step))
                    .mapToObj(spread.get(step - from)::column)
                    .toArray(double[][]::new);
            Matrix withAll = Matrix.zeros(count(step), sums());
            for (int other = 0; other < steps.size(); other++) {
                Matrix block = Matrix.zeros(count(step), count(other));
                for (int sum = 0; sum < bySite.length; sum++) {
                    steps.get(other).actions().sum(bySite[sum], block, sum);
                }
                withAll.addBlock(
                        0,
                        starts[other],
                        block.scale(correlation(
                                term, steps.get(step).time(), steps.get(other).time())));
            }
            covariance.addProduct(
                    1,
                    weights.block(starts[step], 0, count(step), queries.count()),
                    true,
                    withAll.times(weights),
                    false);
        }
    }

    private double correlation(int term, double time, double other) {
        return atPlace.transition(term, Math.abs(time - other))[0];
    }

    private double timeOf(int query) {
        return queries.get(query, StateSpaceModel.TIME);
    }

    private int count(int step) {
        return starts[step + 1] - starts[step];
    }

    private int sums() {
        return starts[steps.size()];
    }
}
