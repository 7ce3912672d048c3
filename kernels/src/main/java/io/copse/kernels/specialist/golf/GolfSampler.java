package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.MaternDynamics;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Metropolis and Gibbs steps on all parameters given a complete grid, with the field integrated out. */
final class GolfSampler {
    /** An axis's length is its span times 2 to a power in this range, so that each set of eigenvectors is found only once. */
    private static final int LOWEST_RUNG = -6;

    private static final int HIGHEST_RUNG = 1;

    private static final int FACTOR_MOVES = 6;
    private static final int TREND_MOVES = 2;
    private static final int LEVEL_MOVES = 4;
    private static final double LONGEST_STEP = 2;

    /** Beyond these bounds, a filter would lose its digits. */
    private static final double MOST_LOG_VARIANCE = 20;

    private static final double MOST_LOG_LENGTH = 10;

    /** The Gaussian priors of the log variances of the sites' levels and slopes. */
    private static final double[] USUAL_LOG_SHARES = {0, -2};

    private static final double LEVEL_DEVIATION = 3;

    private static final double USUAL_LOG_SITE_VARIANCE = -3;

    /** Of standardised labels. Without it, labels that have no noise would stop the gaps from moving. */
    private static final double LEAST_NOISE = 1e-6;

    private final GappyGrid data;
    private final int order;
    private final int terms;
    private final int[] counts;
    private final double[] positions;
    private final SplittableRandom random;
    private final FactorTrend varianceTrend;
    private final FactorTrend lengthTrend;
    private final Map<List<Integer>, Matrix> patterns = new HashMap<>();
    private int[] rungs;
    private GolfParameters parameters;
    private double noise;
    private GolfEvidence evidence;

    /** Each chain starts somewhere else, so that their agreement means something. */
    GolfSampler(GappyGrid data, GolfPlan plan, double[] cells, SplittableRandom random) {
        this.data = data;
        this.random = random;
        order = plan.order();
        terms = plan.sloped() ? SiteTrends.TERMS : 1;
        counts = plan.patternsFor(data.lines());
        positions = data.positions(counts.length);
        varianceTrend = new FactorTrend(counts);
        lengthTrend = new FactorTrend(counts);
        rungs = random.ints(counts.length, -3, 0).toArray();
        ProjectedGrid grid = ProjectedGrid.of(cells, loadings(rungs), positions);
        double[][] series = grid.series();
        double[] powers = Vectors.of(
                series[0].length,
                factor -> LEAST_NOISE
                        + Arrays.stream(series)
                                .mapToDouble(step -> step[factor] * step[factor])
                                .average()
                                .orElseThrow());
        noise = Arrays.stream(powers).min().orElseThrow() * random.nextDouble(0.3, 1);
        double logNoise = Math.log(noise);
        parameters = new GolfParameters(
                Arrays.stream(powers)
                        .map(power -> Math.min(MOST_LOG_VARIANCE, Math.log(power) - logNoise))
                        .toArray(),
                Vectors.filled(powers.length, Math.log(positions.length) * random.nextDouble(0.3, 0.7)),
                new SiteTrends(
                        Vectors.of(
                                SiteTrends.TERMS,
                                term -> term < terms ? USUAL_LOG_SHARES[term] : SiteTrends.LOG_ABSENT),
                        Vectors.of(
                                SiteTrends.TERMS,
                                term -> term < terms ? USUAL_LOG_SITE_VARIANCE : SiteTrends.LOG_ABSENT)));
        evidence = new GolfProcess(positions, order, parameters).weigh(grid);
    }

    GolfLoadings loadings() {
        return loadings(rungs);
    }

    GolfProcess process() {
        return new GolfProcess(positions, order, parameters);
    }

    /** The variance of a fully observed cell about the field. */
    double noise() {
        return noise;
    }

    /**
     * @param extraSquares with {@code extraCount}, the whitened differences between the cells and values of partial trust
     */
    void update(double[] cells, double extraSquares, int extraCount) {
        GolfProcess process = process();
        evidence = process.weigh(ProjectedGrid.of(cells, loadings(), positions));
        moveLoadings(cells, process);

        for (int move = 0; move < FACTOR_MOVES; move++) {
            noise = FactorTrend.drawVariance(
                    Math.max(0, evidence.totalSquares(parameters)) + extraSquares + LEAST_NOISE * cells.length,
                    (double) cells.length + extraCount,
                    random);
            varianceTrend.update(parameters.logVariances(), random);
            lengthTrend.update(parameters.logLengths(), random);
            moveFactors(move % 2 == 0);
        }
        for (int move = 0; move < TREND_MOVES; move++) {
            moveTrends(move % 2 == 0);
        }
        for (int move = 0; move < LEVEL_MOVES * terms; move++) {
            moveSiteTrends(move % terms, step(counts[0]), 0);
            moveSiteTrends(move % terms, 0, step(counts[0]));
        }
    }

    private GolfLoadings loadings(int[] chosen) {
        return new GolfLoadings(IntStream.range(0, counts.length)
                .mapToObj(axis -> patterns.computeIfAbsent(
                        List.of(axis, chosen[axis]),
                        key -> GolfLoadings.patterns(
                                data.positions(axis),
                                new MaternDynamics(order, Math.scalb((double) data.lines()[axis].length, chosen[axis])),
                                counts[axis])))
                .toList());
    }

    private void moveLoadings(double[] cells, GolfProcess process) {
        int axis = random.nextInt(rungs.length);
        int[] proposed = rungs.clone();
        proposed[axis] += random.nextBoolean() ? 1 : -1;
        if (proposed[axis] >= LOWEST_RUNG && proposed[axis] <= HIGHEST_RUNG) {
            GolfEvidence offered = process.weigh(ProjectedGrid.of(cells, loadings(proposed), positions));
            if (accepts(gain(offered, parameters))) {
                rungs = proposed;
                evidence = offered;
            }
        }
    }

    /** All factors make a proposal in one pass of the filters, and each accepts its own or not. */
    private void moveFactors(boolean lengthsToo) {
        double[] variances = parameters.logVariances().clone();
        double[] lengths = parameters.logLengths().clone();
        for (int factor = 0; factor < variances.length; factor++) {
            double step = step(positions.length);
            variances[factor] += lengthsToo ? ridge() * step : step;
            lengths[factor] += lengthsToo ? step : 0;
        }
        GolfParameters proposed = parameters.withFactors(variances, lengths);
        GolfEvidence offered = new GolfProcess(positions, order, proposed).weigh(evidence.grid());
        boolean[] taken = new boolean[variances.length];
        for (int factor = 0; factor < taken.length; factor++) {
            taken[factor] = isBounded(proposed, factor)
                    && accepts(logPosterior(factor, offered, proposed) - logPosterior(factor, evidence, parameters));
        }
        evidence = evidence.mixedWith(offered, taken);
        parameters = parameters.withFactors(
                GolfEvidence.mix(parameters.logVariances(), variances, taken),
                GolfEvidence.mix(parameters.logLengths(), lengths, taken));
    }

    /** Weak factors and their trend hold each other in place unless they move together. */
    private void moveTrends(boolean lengthsToo) {
        int term = random.nextInt(varianceTrend.terms());
        double step = step(positions.length * parameters.logLengths().length);
        double ofVariance = lengthsToo ? ridge() * step : step;
        double ofLength = lengthsToo ? step : 0;
        GolfParameters proposed = parameters.withFactors(
                varianceTrend.carry(parameters.logVariances(), term, ofVariance),
                lengthTrend.carry(parameters.logLengths(), term, ofLength));
        if (IntStream.range(0, proposed.logLengths().length).allMatch(factor -> isBounded(proposed, factor))) {
            GolfEvidence offered = new GolfProcess(positions, order, proposed).weigh(evidence.grid());
            if (accepts(gain(offered, proposed)
                    + varianceTrend.logOddsOf(term, ofVariance)
                    + lengthTrend.logOddsOf(term, ofLength))) {
                varianceTrend.move(term, ofVariance);
                lengthTrend.move(term, ofLength);
                parameters = proposed;
                evidence = offered;
            }
        }
    }

    private void moveSiteTrends(int term, double ofShare, double ofSites) {
        GolfParameters proposed = parameters.withTrends(parameters.trends().moved(term, ofShare, ofSites));
        if (accepts(
                gain(evidence, proposed) + logPrior(proposed.trends(), term) - logPrior(parameters.trends(), term))) {
            parameters = proposed;
        }
    }

    private static double logPrior(SiteTrends at, int term) {
        double distance = Math.hypot(
                        at.logShares()[term] - USUAL_LOG_SHARES[term],
                        at.logSiteVariances()[term] - USUAL_LOG_SITE_VARIANCE)
                / LEVEL_DEVIATION;
        return -distance * distance / 2;
    }

    private static boolean isBounded(GolfParameters at, int factor) {
        return at.logVariances()[factor] <= MOST_LOG_VARIANCE && Math.abs(at.logLengths()[factor]) <= MOST_LOG_LENGTH;
    }

    private double logPosterior(int factor, GolfEvidence seen, GolfParameters at) {
        return seen.ofFactor(factor, at, noise)
                + varianceTrend.logDensity(factor, at.logVariances()[factor])
                + lengthTrend.logDensity(factor, at.logLengths()[factor]);
    }

    private double gain(GolfEvidence offered, GolfParameters proposed) {
        return offered.logLikelihood(proposed, noise) - evidence.logLikelihood(parameters, noise);
    }

    /** Data fix a variance over some power of its length, up to twice the smoothness, much better than either. */
    private double ridge() {
        return random.nextDouble(2 * order - 1);
    }

    /** Of a random scale, from the error of an estimate from so many values upwards, so that nothing has to be tuned. */
    private double step(int values) {
        double shortest = LONGEST_STEP / Math.sqrt(values);
        return shortest * Math.pow(LONGEST_STEP / shortest, random.nextDouble()) * random.nextGaussian();
    }

    private boolean accepts(double logOdds) {
        return -random.nextExponential() < logOdds;
    }
}
