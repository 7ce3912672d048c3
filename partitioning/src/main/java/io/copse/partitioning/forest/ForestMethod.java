package io.copse.partitioning.forest;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Posterior;
import io.copse.kernels.forest.ForestMixture;
import io.copse.kernels.forest.ForestOptions;
import io.copse.kernels.forest.ForestSampler;
import io.copse.partitioning.coordinates.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.single.SingleFit;
import io.copse.partitioning.single.SingleGp;
import io.copse.partitioning.single.SingleHead;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Fits a small table whole: every task gets all rows and runs one chain, and the chains' draws are pooled. */
public final class ForestMethod implements Method {
    /** A chain's cost grows faster than its rows, and beyond this many it would take minutes. */
    private static final int MOST_DISTINCT_ROWS = 10_000;

    private static final int TRIAL_ROWS = 2048;

    /** What reweighting leaves of a row's say in the cuts: new rows show up to about twice this share more error. */
    private static final double TUNED_PER_ROW = 0.06;

    @Override
    public Set<String> optionNames() {
        return ForestOptions.NAMES;
    }

    @Override
    public Head read(BinaryReader in) {
        return SingleHead.read(in, Fitted::read);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, Pilot pilot) {
        ForestOptions options = ForestOptions.of(pilot.settings());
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
                runChains(sampler, options.chains(), pilot.settings().seed(), engine);
        pilot.notes().chose("leaves per tree", String.format(Locale.ROOT, "%.1f", mixture.leaves() / options.trees()));
        Rows trials = rows.select(Indices.range(Math.min(rows.count(), TRIAL_ROWS)));
        return new SingleFit(
                        new Fitted(coordinates, levels, mixture),
                        trials,
                        mixture.leaveOneOut(trials),
                        TUNED_PER_ROW * trials.count(),
                        levels.sumByFeature(mixture.relevance(), coordinates))
                .finish(coordinates, Fitted::read, engine, pilot);
    }

    private static ForestMixture runChains(ForestSampler sampler, int chains, long seed, Engine engine) {
        Engine.Shared<ForestSampler> shared = engine.share(sampler);
        List<Long> seeds = IntStream.range(0, chains)
                .mapToObj(chain -> Hashes.combine(seed, chain))
                .toList();
        return ForestMixture.pool(engine.distribute(seeds)
                .collect("Sampling forests", chainSeed -> shared.get().runChain(chainSeed)));
    }

    private record Fitted(Coordinates coordinates, LevelColumns levels, ForestMixture mixture) implements SingleGp {
        static Fitted read(BinaryReader in, Coordinates coordinates) {
            LevelColumns levels = LevelColumns.read(in, coordinates);
            return new Fitted(
                    coordinates, levels, ForestMixture.read(in, coordinates.dimensions() + levels.features().length));
        }

        @Override
        public void write(BinaryWriter out) {
            levels.write(out);
            mixture.write(out);
        }

        @Override
        public Posterior predict(Points encoded) {
            return mixture.predict(levels.append(coordinates.ofQueries(encoded), encoded));
        }

        @Override
        public double noiseVariance() {
            return mixture.noiseVariance();
        }
    }
}
