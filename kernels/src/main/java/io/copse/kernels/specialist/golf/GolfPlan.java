package io.copse.kernels.specialist.golf;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How a chain is run.
 *
 * @param order of the Matérn kernel: 1, 2 or 3 for 1/2, 3/2 or 5/2
 * @param factorShare the factors, as a share of the sites
 * @param sweeps including those that are discarded; 0 leaves it to the size of the grid
 * @param reflections their mean number in a sweep; 0 leaves it to the depth of the gaps
 * @param sloped whether the mean has slopes along the axes, and each site one along the steps
 */
public record GolfPlan(int order, double factorShare, int sweeps, int reflections, boolean sloped)
        implements Serializable {
    /** Halving an axis of few lines would save nothing, and call real differences noise. */
    private static final int FEWEST_PATTERNS = 8;

    private static final int FEWEST_REFLECTIONS = 6;
    private static final int MOST_REFLECTIONS = 40;
    private static final int FEWEST_SWEEPS = 120;
    private static final int MOST_SWEEPS = 400;

    /** Cells times sweeps. A small grid is cheap, and says less about its parameters, so it gets more sweeps. */
    private static final int WORK = 4_000_000;

    /** A trial needs no convergence check, and only its mean score has to be precise. */
    private static final double TRIAL_SHARE = 0.25;

    private static final int MOST_TRIAL_SWEEPS = 60;

    public GolfPlan withOrder(int value) {
        return new GolfPlan(value, factorShare, sweeps, reflections, sloped);
    }

    /** The shorter chain that scores a kernel on a grid of so many cells. */
    public GolfPlan forTrial(int cells) {
        int shorter = (int) Math.ceil(TRIAL_SHARE * sweepsFor(cells));
        return new GolfPlan(
                order, factorShare, sweeps > 0 ? shorter : Math.min(MOST_TRIAL_SWEEPS, shorter), reflections, sloped);
    }

    int sweepsFor(int cells) {
        return sweeps > 0 ? sweeps : Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, WORK / cells));
    }

    /** A reflection carries news about one cell further into a gap. */
    int reflectionsFor(int depth) {
        return reflections > 0 ? reflections : Math.min(MOST_REFLECTIONS, FEWEST_REFLECTIONS + depth);
    }

    /** How many patterns each axis of the sites has. */
    int[] patternsFor(double[][] lines) {
        double share = Math.pow(factorShare, 1.0 / (lines.length - 1));
        return Arrays.stream(lines, 0, lines.length - 1)
                .mapToInt(along ->
                        Math.min(along.length, Math.max(FEWEST_PATTERNS, (int) Math.ceil(share * along.length))))
                .toArray();
    }
}
