package io.copse.kernels.forecast;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Standard normal shocks for the future steps of many series, which move together as their past errors did. It is the multiplier
 * bootstrap (Chernozhukov, Chetverikov and Kato, 2013, "Gaussian approximations and multiplier bootstrap for maxima of sums of
 * high-dimensional random vectors"): a shock is a series' past errors times normal numbers that all series share. No series needs to see
 * another. We draw from a fixed pool of such products, so that a step costs no pass over the past. Immutable.
 */
public final class Shocks {
    /** So many consecutive steps have multipliers of their own. Earlier ones borrow theirs, with a random sign. */
    private static final int SLOTS = 128;

    public static final int PAST_ROWS = 2 * SLOTS;
    private static final int POOL = 4096;
    /** One wild day does not decide who moves with whom. */
    private static final double LARGEST_ERROR = 4;

    private final long seed;
    private final double[][] multipliers = new double[SLOTS][];

    public Shocks(long seed) {
        this.seed = seed;
        SplittableRandom random = new SplittableRandom(seed);
        Arrays.setAll(multipliers, slot -> Vectors.of(POOL, draw -> random.nextGaussian()));
    }

    public long seed() {
        return seed;
    }

    /**
     * A row for each future time, and a column for each draw.
     *
     * @param series tells this one from the others
     * @param pastSteps for each past error, its time in steps from a start that all series share
     * @param errors standardised
     */
    public Matrix draw(int series, long[] pastSteps, double[] errors, double[] futureTimes, int draws) {
        // One error of its own, which is all that a series without a past has.
        SplittableRandom own = new SplittableRandom(Hashes.combine(seed, series));
        double[] loadings = Vectors.of(SLOTS, slot -> own.nextGaussian() / Math.sqrt(SLOTS));
        for (int row = 0; row < errors.length; row++) {
            loadings[Math.floorMod(pastSteps[row], SLOTS)] += sign(Hashes.combine(seed, pastSteps[row]))
                    * Math.max(-LARGEST_ERROR, Math.min(LARGEST_ERROR, errors[row]));
        }
        double[] pool = new double[POOL];
        for (int slot = 0; slot < SLOTS; slot++) {
            Vectors.addScaled(pool, loadings[slot], multipliers[slot]);
        }
        double scale = Math.sqrt(POOL / Vectors.dot(pool, pool));
        Matrix shocks = Matrix.zeros(futureTimes.length, draws);
        for (int step = 0, tied = 0; step < futureTimes.length; step++) {
            tied = step > 0 && futureTimes[step] == futureTimes[step - 1] ? tied + 1 : 0;
            long ofStep = Hashes.combine(Hashes.combineNumber(seed, futureTimes[step]), tied);
            for (int draw = 0; draw < draws; draw++) {
                long hash = Hashes.combine(ofStep, draw);
                shocks.set(step, draw, sign(hash) * scale * pool[Math.floorMod(hash, POOL)]);
            }
        }
        return shocks;
    }

    private static int sign(long hash) {
        return hash < 0 ? -1 : 1;
    }
}
