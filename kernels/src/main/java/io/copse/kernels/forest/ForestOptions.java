package io.copse.kernels.forest;

import io.copse.InvalidInputException;
import io.copse.kernels.expert.Settings;
import java.io.Serializable;
import java.util.Set;

/**
 * How long to sample, and what to keep.
 *
 * @param sweeps of each chain; the first half is burn-in
 * @param draws forests that each chain keeps, evenly spaced over its second half
 */
public record ForestOptions(int trees, int chains, int sweeps, int draws) implements Serializable {
    public static final Set<String> NAMES = Set.of("trees", "chains", "sweeps", "draws");

    /** A draw takes 4 bytes times the square of its leaves. At 4 leaves a tree, this bound keeps a model to 256 MB. */
    private static final long MOST_DRAWS_TIMES_SQUARED_TREES = 4_000_000;

    public static ForestOptions of(Settings settings) {
        int trees = settings.intOption("trees", 50, 1, 500);
        int chains = settings.intOption("chains", 4, 1, 256);
        int sweeps = settings.intOption("sweeps", 400, 2, 1_000_000);
        int draws = settings.intOption("draws", Math.min(8, sweeps / 2), 1, sweeps / 2);
        if ((long) chains * draws * trees * trees > MOST_DRAWS_TIMES_SQUARED_TREES) {
            throw new InvalidInputException("A model of " + chains + " chains, " + draws + " draws and " + trees
                    + " trees would be too large. Lower those expert options until chains * draws * trees^2 is at most "
                    + MOST_DRAWS_TIMES_SQUARED_TREES + ".");
        }
        return new ForestOptions(trees, chains, sweeps, draws);
    }
}
