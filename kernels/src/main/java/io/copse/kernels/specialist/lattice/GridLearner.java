package io.copse.kernels.specialist.lattice;

import static io.copse.kernels.specialist.lattice.PatchLikelihood.PARAMETERS_PER_TERM;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.specialist.lattice.GridKernel.SeparableTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Learns a {@link GridKernel} from the exact likelihoods of small patches, with as many terms as pay. The paper's
 * low-rank estimate of the whole grid's log determinant has no gradient and is biased for rough fields.
 *
 * <p>One patch spans the grid. Each of the others is conditioned on its first few rows, or they would all count the one
 * broad trend as evidence of their own.
 */
public final class GridLearner {
    /** A patch is conditioned on this share of its rows. */
    private static final double GIVEN_SHARE = 0.1;

    private static final int MOST_TERMS = 4;
    private static final int EVALUATIONS = 40;
    private static final double TOLERANCE_PER_ROW = 2e-5;

    /** In log likelihood: what a further term must gain. */
    private static final double TERM_COST = 15;

    private static final double FIRST_NOISE = 0.03;

    /** As a share of the variance. Less noise than this would stall conjugate gradients. */
    private static final double LEAST_NOISE = 1e-6;

    /** Of a weak prior on each logarithm, which only matters where the rows say nothing. */
    private static final double PRIOR_VARIANCE = 16;

    private final List<PatchLikelihood> wholes = new ArrayList<>();
    private final List<PatchLikelihood> givens = new ArrayList<>();
    private final double[][] lines;
    private final double[] usualLengths;
    private final double tolerance;

    private record ScoredGridKernel(GridKernel kernel, double loss) {
        double cost() {
            return loss + TERM_COST * kernel.terms().size();
        }
    }

    /**
     * @param overview rows from all over the grid
     * @param patches each in a random order
     * @param lines each axis's coordinates, ascending
     */
    public GridLearner(Rows overview, List<Rows> patches, double[][] lines) {
        this.lines = lines;
        usualLengths = new double[] {lengthAt(lines[0], 0.5), lengthAt(lines[1], 0.5)};
        wholes.add(new PatchLikelihood(overview));
        for (Rows patch : patches) {
            wholes.add(new PatchLikelihood(patch));
            givens.add(new PatchLikelihood(patch.select(Indices.range((int) (GIVEN_SHARE * patch.count())))));
        }
        tolerance = TOLERANCE_PER_ROW
                * (overview.count() + patches.stream().mapToInt(Rows::count).sum());
    }

    /** The best of one term of each of the ascending orders, and a sum of the last. Threads do not change the result. */
    public GridKernel learn(int[] orders, int threads) {
        List<ScoredGridKernel> trials = Parallel.map(
                threads,
                1 + orders.length,
                index -> index == 0
                        ? prune(improve(ladder(orders[orders.length - 1])))
                        : improve(single(orders[index - 1])));
        return Collections.min(trials, Comparator.comparingDouble(ScoredGridKernel::cost)).kernel;
    }

    private GridKernel single(int order) {
        return new GridKernel(List.of(new SeparableTerm(order, 1, usualLengths[0], usualLengths[1])), FIRST_NOISE);
    }

    /** Terms whose lengths rise geometrically from the spacing of the lines to their extent. */
    private GridKernel ladder(int order) {
        List<SeparableTerm> terms = new ArrayList<>();
        for (int rung = 0; rung < MOST_TERMS; rung++) {
            double height = (rung + 0.5) / MOST_TERMS;
            terms.add(
                    new SeparableTerm(order, 1.0 / MOST_TERMS, lengthAt(lines[0], height), lengthAt(lines[1], height)));
        }
        return new GridKernel(terms, FIRST_NOISE);
    }

    /** From the mean spacing at height 0 to the extent at 1. */
    private static double lengthAt(double[] lines, double height) {
        int gaps = lines.length - 1;
        return gaps == 0 ? 1 : (lines[gaps] - lines[0]) * Math.pow(gaps, height - 1);
    }

    /** Drops the terms that do not pay for themselves. */
    private ScoredGridKernel prune(ScoredGridKernel fitted) {
        ScoredGridKernel best = fitted;
        for (SeparableTerm term : fitted.kernel.terms()) {
            List<SeparableTerm> rest = new ArrayList<>(best.kernel.terms());
            rest.remove(term);
            ScoredGridKernel smaller =
                    rest.isEmpty() ? best : search(new GridKernel(rest, best.kernel.noiseVariance()), 1);
            best = smaller.cost() < best.cost() ? smaller : best;
        }
        return best;
    }

    private ScoredGridKernel improve(GridKernel start) {
        return search(start, EVALUATIONS);
    }

    private ScoredGridKernel search(GridKernel start, int evaluations) {
        int[] orders = start.terms().stream().mapToInt(SeparableTerm::order).toArray();
        double[] logs = DoubleStream.concat(
                        start.terms().stream()
                                .flatMapToDouble(term ->
                                        DoubleStream.of(term.variance(), term.firstLength(), term.secondLength())),
                        DoubleStream.of(start.noiseVariance()))
                .map(Math::log)
                .toArray();
        Minimum found = Lbfgs.minimize(objective(orders), logs, evaluations, tolerance);
        return new ScoredGridKernel(kernel(orders, found.point()), found.value());
    }

    /** Of the logarithms of each term's variance and lengths, and of the noise variance above its floor. */
    Objective objective(int[] orders) {
        double[] usual = {0, Math.log(usualLengths[0]), Math.log(usualLengths[1])};
        return (logs, gradient) -> {
            GridKernel kernel = kernel(orders, logs);
            double[] ofGivens = new double[logs.length];
            double loss = 0;
            for (PatchLikelihood whole : wholes) {
                loss += whole.loss(kernel, gradient);
            }
            for (PatchLikelihood given : givens) {
                loss -= given.loss(kernel, ofGivens);
            }
            Vectors.addScaled(gradient, -1, ofGivens);
            int noise = logs.length - 1;
            double byNoise = gradient[noise] / kernel.noiseVariance();
            gradient[noise] = byNoise * Math.exp(logs[noise]);
            for (int term = 0; term < orders.length; term++) {
                gradient[term * PARAMETERS_PER_TERM] +=
                        byNoise * LEAST_NOISE * kernel.terms().get(term).variance();
            }
            for (int i = 0; i < logs.length; i++) {
                double shift = logs[i] - usual[i % PARAMETERS_PER_TERM];
                loss += shift * shift / (2 * PRIOR_VARIANCE);
                gradient[i] += shift / PRIOR_VARIANCE;
            }
            return loss;
        };
    }

    private static GridKernel kernel(int[] orders, double[] logs) {
        double[] values = Arrays.stream(logs).map(Math::exp).toArray();
        List<SeparableTerm> terms = new ArrayList<>();
        double noise = values[values.length - 1];
        for (int order : orders) {
            int at = terms.size() * PARAMETERS_PER_TERM;
            terms.add(new SeparableTerm(order, values[at], values[at + 1], values[at + 2]));
            noise += LEAST_NOISE * values[at];
        }
        return new GridKernel(terms, noise);
    }
}
