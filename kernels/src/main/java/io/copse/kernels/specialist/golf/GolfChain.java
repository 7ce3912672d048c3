package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * One Markov chain for the model of Gu and Li (2022, "Gaussian orthogonal latent factor processes for large incomplete
 * matrices of correlated data"). We depart from the paper in four ways. Draws of the gaps are followed by reflections, which
 * mix much faster in wide gaps. The factors' parameters have a hierarchical prior in place of independent ones. The sites' levels and slopes have a Gaussian prior, so that a site needs no values. And the loadings' length is on a ladder of doublings.
 */
public final class GolfChain {
    private static final double DISCARDED_SHARE = 0.25;

    private GolfChain() {}

    /** The values should be standardised, and the plan have at least four sweeps.
     *
     * @param covariates standardised, with a value in every cell. Their coefficients follow the cells among the draws, and the means
     *     of the cells are without their effects.
     */
    public static GolfDraws run(GappyGrid data, List<double[]> covariates, GolfPlan plan, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = data.values().length;
        double centre = data.mean();
        GappyGrid.RoughFill start = data.fillRoughly();
        double[] centred =
                Arrays.stream(start.values()).map(value -> value - centre).toArray();
        GapSampler gaps = new GapSampler(centred, data.trust(), centred);
        GolfSampler parameters = new GolfSampler(data, plan, centred, random);
        GridRegression regression = new GridRegression(data.lines(), covariates, plan.sloped());
        int sweeps = plan.sweepsFor(size);
        int reflections = plan.reflectionsFor(start.depth());
        int discarded = (int) (DISCARDED_SHARE * sweeps);
        List<GolfMoments> fields = List.of(new GolfMoments(size), new GolfMoments(size));
        List<GolfMoments> slopes = List.of(new GolfMoments(covariates.size()), new GolfMoments(covariates.size()));
        List<GolfMoments> noises = List.of(new GolfMoments(1), new GolfMoments(1));
        for (int sweep = 0; sweep < sweeps; sweep++) {
            parameters.update(gaps.cells(), gaps.partialSquares(), gaps.partialCount());
            GolfProcess process = parameters.process();
            gaps.lower(regression.update(gaps.cells(), process, parameters.loadings(), parameters.noise(), random));
            int half = 2 * sweep < sweeps + discarded ? 0 : 1;
            Consumer<double[]> visitor = field -> {};
            if (sweep >= discarded) {
                visitor = field -> fields.get(half).add(Vectors.plus(field, 1, regression.mean()));
                slopes.get(half).add(regression.coefficients());
                noises.get(half).add(new double[] {parameters.noise()});
            }
            // A run of fixed length could bring some pattern back to where it began, every time.
            gaps.sweep(
                    process,
                    parameters.loadings(),
                    parameters.noise(),
                    random.nextInt(1, 2 * reflections),
                    random,
                    visitor);
        }
        double[] last = parameters.process().draw(gaps.cells(), parameters.loadings(), parameters.noise(), random);
        Vectors.addScaled(last, 1, regression.mean());
        IntStream.range(0, covariates.size())
                .forEach(term -> Vectors.addScaled(last, -regression.coefficients()[term], covariates.get(term)));
        return new GolfDraws(
                IntStream.range(0, 2)
                        .mapToObj(half ->
                                summarise(centre, covariates, fields.get(half), slopes.get(half), noises.get(half)))
                        .toArray(GolfDraws.HalfChain[]::new),
                IntStream.range(0, data.lines().length)
                        .mapToObj(axis -> LagVariogram.of(last, data.lines(), axis))
                        .toArray(LagVariogram[]::new),
                parameters.loadings().factors(),
                sweeps);
    }

    private static GolfDraws.HalfChain summarise(
            double centre, List<double[]> covariates, GolfMoments field, GolfMoments slopes, GolfMoments noise) {
        int size = field.size();
        double[] means = Vectors.of(
                size + covariates.size(), at -> at < size ? centre + field.mean(at) : slopes.mean(at - size));
        for (int term = 0; term < covariates.size(); term++) {
            for (int cell = 0; cell < size; cell++) {
                means[cell] -= slopes.mean(term) * covariates.get(term)[cell];
            }
        }
        return new GolfDraws.HalfChain(
                means,
                Vectors.of(means.length, at -> at < size ? field.variance(at) : slopes.variance(at - size)),
                noise.mean(0),
                noise.variance(0));
    }
}
