package io.copse.partitioning.model;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Tells noise from lack of data, and finds the feature that is to blame for the lack. It is in no paper. For one thread. */
final class Familiarity {
    /** Doubt counts as clearly larger by this factor. */
    private static final double FACTOR = 3;

    /** A feature tries the values of every so manieth background row. */
    private static final int STRIDE = 3;

    private final Model model;
    private final IntFunction<Shard> shards;
    private final Players players;
    private final double usualDoubt;

    Familiarity(Model model, IntFunction<Shard> shards, Players players) {
        this.model = model;
        this.shards = shards;
        this.players = players;
        double[] doubts = doubtsAt(model.background().rows());
        Arrays.sort(doubts);
        usualDoubt = doubts[doubts.length * 3 / 4];
    }

    /** The share of the deviation, and so of an interval's width, that would be left if the function were known. */
    static double noiseShare(PredictiveDistribution predicted, int row) {
        double variance = predicted instanceof ClassDistribution classes
                ? Arrays.stream(classes.probabilities()[row])
                        .map(share -> share * (1 - share))
                        .average()
                        .orElseThrow()
                : predicted.variance(row);
        return variance > 0 ? Math.sqrt(Math.max(0, 1 - predicted.latentVariance(row) / variance)) : 1;
    }

    /** The feature whose replacement removes the most doubt. Either most typical values of it remove much, or the query is more doubtful than most background rows and one value does, as when two features do not fit together. */
    Optional<String> culprit(Points query) {
        double own = doubtsAt(query)[0];

        Points background = model.background().rows();
        int tries = background.count() / STRIDE;
        Points changed = query.select(new int[tries * players.count()]);
        for (int at = 0; at < changed.count(); at++) {
            players.copy(at / tries, background, 1 + at % tries * STRIDE, changed, at);
        }
        double[] doubts = doubtsAt(changed);
        int rank = own > FACTOR * usualDoubt ? 0 : tries - 2;
        double[] left = Vectors.of(
                players.count(),
                player -> Arrays.stream(doubts, player * tries, (player + 1) * tries)
                        .sorted()
                        .toArray()[rank]);
        int best = Indices.ascending(left)[0];
        return FACTOR * left[best] < own ? Optional.of(players.names().get(best)) : Optional.empty();
    }

    /** For a number, the latent variance over the noise, since both often grow with the label. */
    private double[] doubtsAt(Points given) {
        Points rows = given.select(Indices.range(given.count()));
        // A long exposure averages noise away, and is no less familiar for it.
        for (int exposure : Feature.withRole(Feature.Role.EXPOSURE, model.encodedFeatures())) {
            IntStream.range(0, rows.count())
                    .forEach(row ->
                            rows.set(row, exposure, model.background().rows().get(0, exposure)));
        }
        PredictiveDistribution predicted = model.answer(rows, shards, false).total();
        return Vectors.of(
                rows.count(),
                row -> predicted instanceof ClassDistribution
                        ? predicted.latentVariance(row)
                        : 1 / Math.max(Math.ulp(1.0), Math.pow(noiseShare(predicted, row), 2)) - 1);
    }
}
