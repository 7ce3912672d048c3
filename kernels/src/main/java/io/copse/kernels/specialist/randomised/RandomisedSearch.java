package io.copse.kernels.specialist.randomised;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.shared.variational.BestMean;
import io.copse.kernels.specialist.shared.variational.InducedSearch;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * Raises the bound by Adagrad (Duchi, Hazan and Singer, 2011): on batches of the driver's sample, and then on all rows.
 * Steps come in rounds. Unlike the thesis, each round ends by solving for the best mean and renewing the preconditioner,
 * which is the only cubic work. The result is the round that predicts the held-out rows best.
 *
 * @param inducing the most inducing points
 * @param probes for each step's traces
 * @param exact whether to use exact gradients instead, at a cubic cost a step
 * @param steps on batches of the sample
 * @param passes steps on all rows
 */
public record RandomisedSearch(int inducing, int probes, boolean exact, int steps, int passes, long seed)
        implements InducedSearch<RandomisedGp> {
    public static final int MOST_INDUCING = 1000;

    private static final RouletteSolver SOLVER = new RouletteSolver(1e-3, 1e-6);
    private static final int BATCH_ROWS = 256;
    private static final int STEPS_PER_ROUND = 50;
    private static final int PASSES_PER_ROUND = 10;

    /** Rounds without a gain on the held-out rows before the search ends. */
    private static final int PATIENCE = 6;

    /** The size of Adagrad's first step in every parameter. */
    private static final double SAMPLE_RATE = 0.1;

    /** Smaller, as the passes start near a good answer. */
    private static final double PASS_RATE = 0.02;

    /** A slope far below this many nats is rounding, which Adagrad would otherwise blow up to a full step. */
    private static final double LEAST_SLOPE = 1e-3;

    /** As a share of the signal variance. It keeps K + D well conditioned. */
    private static final double LEAST_SITE_SHARE = 1e-5;

    @Override
    public RandomisedGp start(RbfScales pilot, Rows sample) {
        Points points = sample.points()
                .select(Arrays.stream(sample.points().firstEqual())
                        .distinct()
                        .limit(inducing)
                        .toArray());
        // Each site stands for its share of the rows. With a site at every row, that is the exact GP.
        return RandomisedGp.of(pilot, points, pilot.noise() * points.count() / sample.count());
    }

    /** Without held-out rows nothing would show overfitting, so the start is kept. */
    @Override
    public RandomisedGp explore(RandomisedGp start, Rows sample, Rows heldOut, int threads) {
        if (heldOut.count() == 0) {
            return start;
        }
        int batch = Math.min(BATCH_ROWS, sample.count());
        AdagradPlan plan = new AdagradPlan(
                steps,
                STEPS_PER_ROUND,
                SAMPLE_RATE,
                (double) sample.count() / batch,
                random -> RowSource.inMemory(sample.select(Indices.sample(sample.count(), batch, random)), 1));
        return ascend(start, RowSource.inMemory(sample, threads), heldOut, plan);
    }

    @Override
    public RandomisedGp refine(RandomisedGp explored, RowSource source, double growth, Rows heldOut) {
        double[] parameters = explored.parameters().clone();
        for (int at = explored.sitesAt(); at < explored.labelsAt(); at++) {
            parameters[at] -= Math.log(growth);
        }
        return ascend(
                withSitesFloored(explored.with(parameters)),
                source,
                heldOut,
                new AdagradPlan(passes, PASSES_PER_ROUND, PASS_RATE, 1, random -> source));
    }

    /** @param multiple how many rows each row of a batch stands for */
    private record AdagradPlan(
            int steps,
            int stepsPerRound,
            double rate,
            double multiple,
            Function<SplittableRandom, RowSource> batches) {}

    private RandomisedGp ascend(RandomisedGp start, RowSource source, Rows heldOut, AdagradPlan plan) {
        if (plan.steps == 0) {
            return start;
        }
        SplittableRandom random = new SplittableRandom(seed);
        double[] squaredSlopes = Vectors.filled(start.parameters().length, LEAST_SLOPE * LEAST_SLOPE);
        RandomisedGp gp = start.withWeights(BestMean.of(start, source).weights());
        RandomisedGp best = gp;
        double leastError = gp.squaredError(heldOut);
        for (int done = 0, idle = 0; done < plan.steps && idle < PATIENCE; done += plan.stepsPerRound) {
            RandomisedGp moved =
                    round(gp, Math.min(plan.stepsPerRound, plan.steps - done), plan, squaredSlopes, random);
            gp = moved.withWeights(BestMean.of(moved, source).weights());
            double error = gp.squaredError(heldOut);
            idle++;
            if (error < leastError) {
                best = gp;
                leastError = error;
                idle = 0;
            }
        }
        return best;
    }

    private RandomisedGp round(
            RandomisedGp from, int count, AdagradPlan plan, double[] squaredSlopes, SplittableRandom random) {
        RandomisedGradient estimator = new RandomisedGradient(from, SOLVER);
        RandomisedGp gp = from;
        for (int step = 0; step < count; step++) {
            RowSource batch = plan.batches.apply(random);
            double[] slopes = exact
                    ? RandomisedGradient.exact(gp, batch, plan.multiple)
                    : estimator.estimate(
                            gp, batch, plan.multiple, RandomisedGradient.signs(probes, gp.size(), random), random);
            if (!Double.isFinite(Vectors.dot(slopes, slopes))) {
                break;
            }
            double[] parameters = gp.parameters().clone();
            for (int at = 0; at < slopes.length; at++) {
                squaredSlopes[at] += slopes[at] * slopes[at];
                parameters[at] += plan.rate * slopes[at] / Math.sqrt(squaredSlopes[at]);
            }
            gp = withSitesFloored(gp.with(parameters));
        }
        return gp;
    }

    /** Changes the parameters in place. */
    private static RandomisedGp withSitesFloored(RandomisedGp gp) {
        double[] parameters = gp.parameters();
        double floor = parameters[RbfScales.VARIANCE] + Math.log(LEAST_SITE_SHARE);
        for (int at = gp.sitesAt(); at < gp.labelsAt(); at++) {
            parameters[at] = Math.max(floor, parameters[at]);
        }
        return gp;
    }
}
