package io.copse.partitioning.specialist.forest;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.forest.ForestMixture;
import io.copse.kernels.specialist.forest.ForestOptions;
import io.copse.kernels.specialist.forest.ForestSampler;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.SingleHead;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Fits a small table whole: every task gets all rows and runs one chain, and the chains' draws are pooled. */
public final class ForestMethod implements Method {
    /** A chain's cost grows faster than its rows, and beyond this many it would take minutes. */
    private static final int MOST_DISTINCT_ROWS = 10_000;

    /** A draw takes 4 bytes times the square of its leaves. At 4 leaves a tree, this bound keeps a model to 256 MB. */
    private static final long MOST_DRAWS_TIMES_SQUARED_TREES = 4_000_000;

    private static final int TRIAL_ROWS = 2048;

    /** What reweighting leaves of a row's say in the cuts: new rows show up to about twice this share more error. */
    private static final double TUNED_PER_ROW = 0.06;

    private static final ExpertOption<Integer> TREES = ExpertOption.whole("trees", 50, 1, 500, "trees in the kernel");
    private static final ExpertOption<Integer> CHAINS =
            ExpertOption.whole("chains", 4, 1, 256, "Markov chains, a task each");
    private static final ExpertOption<Integer> SWEEPS =
            ExpertOption.whole("sweeps", 400, 2, 1_000_000, "length of each chain, half of it burn-in");
    private static final ExpertOption<Integer> DRAWS =
            ExpertOption.whole("draws", 8, 1, 500_000, "forests that each chain keeps, up to half its sweeps");

    @Override
    public Declaration declaration() {
        return Declaration.of("forest", "a few hundred rows whose label jumps", TREES, CHAINS, SWEEPS, DRAWS);
    }

    @Override
    public Head read(BinaryReader in) {
        return new ForestHead(Coordinates.read(in));
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        ForestOptions options = options(context.settings());
        Coordinates coordinates = Coordinates.of(table);
        LevelColumns levels = LevelColumns.of(table.features());
        Rows placed = coordinates.ofTrainingRows(table.sample());
        Rows rows =
                placed.at(levels.append(placed.points(), table.sample().rows().points()));
        ForestSampler sampler = new ForestSampler(rows, coordinates.dimensions(), options);
        if (rows.count() < table.rowCount() || sampler.distinctRows() > MOST_DISTINCT_ROWS) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Expert 'forest' is for small tables, of at most %,d distinct rows and fewer if they are very wide."
                            + " This one has %,d rows of %,d features. Use expert 'auto', which has no such limit.",
                    MOST_DISTINCT_ROWS,
                    table.rowCount(),
                    table.features().size()));
        }

        ForestMixture mixture =
                runChains(sampler, options.chains(), context.settings().seed(), engine);
        context.notes()
                .chose("leaves per tree", String.format(Locale.ROOT, "%.1f", mixture.leaves() / options.trees()));
        Rows trials = rows.select(Indices.range(Math.min(rows.count(), TRIAL_ROWS)));
        HeldOut leftOut =
                HeldOut.of(trials, LatentEstimate.of(mixture.leaveOneOut(trials), mixture.noiseVariance(), 0));
        Fit fit = new SingleHead(coordinates, FittedForest::read)
                .fit(
                        new FittedForest(coordinates, levels, mixture),
                        Validation.afterTuning(leftOut, TUNED_PER_ROW * trials.count()),
                        levels.sumByFeature(mixture.relevance(), coordinates),
                        engine,
                        context)
                .blindToDistance();
        return new Fit(
                new ForestHead(coordinates),
                fit.shards(),
                fit.cells(),
                fit.largestCell(),
                fit.validation(),
                fit.families(),
                fit.skipped());
    }

    private static ForestOptions options(Settings settings) {
        int trees = TREES.in(settings);
        int chains = CHAINS.in(settings);
        int kept = SWEEPS.in(settings) / 2;
        int draws = ExpertOption.whole(DRAWS.name(), Math.min(DRAWS.byDefault(), kept), 1, kept, DRAWS.help())
                .in(settings);
        if ((long) chains * draws * trees * trees > MOST_DRAWS_TIMES_SQUARED_TREES) {
            throw new InvalidInputException("A model of " + chains + " chains, " + draws + " draws and " + trees
                    + " trees would be too large. Lower those expert options until chains * draws * trees^2 is at most "
                    + MOST_DRAWS_TIMES_SQUARED_TREES + ".");
        }
        return new ForestOptions(trees, chains, SWEEPS.in(settings), draws);
    }

    private static ForestMixture runChains(ForestSampler sampler, int chains, long seed, Engine engine) {
        Engine.Shared<ForestSampler> shared = engine.share(sampler);
        List<Long> seeds = IntStream.range(0, chains)
                .mapToObj(chain -> Hashes.combine(seed, chain))
                .toList();
        return ForestMixture.pool(engine.distribute(seeds)
                .collect("Sampling forests", chainSeed -> shared.get().runChain(chainSeed)));
    }
}
