package io.copse.partitioning.specialist.suggest;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The belief of any model of a table, in standardised units. The mean is the blend's. The doubt is that of the family which
 * knows its distance from the rows, if there is one: the calibrated variance also grows with the label and with the noise, which
 * no trial would remove. A trial under way shrinks it through the correlations that joint samples have. In a model without
 * those, only the spacing keeps suggestions apart.
 *
 * @param awaited the encoded rows of the trials under way
 */
record BlendSurrogate(Model model, IntFunction<Shard> shards, Points awaited) implements Surrogate {
    /** Correlations among the queries are computed and not needed, so few are asked about at a time. */
    private static final int QUERIES_AT_ONCE = 64;

    /** Keeps the solve stable for trials without noise at almost one place. */
    private static final double LEAST_NOISE_SHARE = 1e-6;

    @Override
    public List<Posterior> at(Points points) {
        Posterior belief = Posterior.zeros(points.count());
        int[] shardOfTrial = model.head().route(awaited);
        model.head().forEachShard(points, (index, asked) -> {
            Shard shard = shards.apply(index);
            Points trials = awaited.select(IntStream.range(0, awaited.count())
                    .filter(trial -> shardOfTrial[trial] == index)
                    .toArray());
            for (int from = 0; from < asked.length; from += QUERIES_AT_ONCE) {
                int[] some = Arrays.copyOfRange(asked, from, Math.min(asked.length, from + QUERIES_AT_ONCE));
                Points together = joined(trials, points.select(some));
                List<LatentEstimate> families = shard.estimate(together);
                double[] means = model.calibration().apply(families).mean();
                LatentGaussians doubt = Calibration.uncorrected(doubting()).apply(families);
                double[] explained = explained(shard, together, trials.count(), doubt);
                for (int at = 0; at < some.length; at++) {
                    belief.mean()[some[at]] = means[trials.count() + at];
                    belief.variance()[some[at]] =
                            doubt.variance()[trials.count() + at] * Math.max(0, 1 - explained[at]);
                }
            }
        });
        return List.of(belief);
    }

    @Override
    public Surrogate awaiting(Points point) {
        return new BlendSurrogate(model, shards, joined(awaited, point));
    }

    /** The blend whose variance is the doubt. */
    private Blend doubting() {
        Blend blend = model.calibration().blend();
        int families = blend.weights().length;
        return blend.guide() == Blend.NO_GUIDE
                ? blend
                : Blend.fixed(Vectors.of(families, family -> family == blend.guide() ? 1 : 0));
    }

    /** The share of each query's variance that the trials, which come first among the points, would remove. */
    private double[] explained(Shard shard, Points points, int trials, LatentGaussians doubt) {
        int queries = points.count() - trials;
        Optional<Matrix> correlation = trials == 0 ? Optional.empty() : shard.correlation(points, doubting());
        if (correlation.isEmpty()) {
            return new double[queries];
        }
        Triangle observed = Triangle.of(correlation.get().block(0, 0, trials, trials));
        for (int trial = 0; trial < trials; trial++) {
            double latent =
                    Math.max(doubt.variance()[trial], LEAST_NOISE_SHARE * doubt.noise()[trial] + Double.MIN_NORMAL);
            observed.addToDiagonal(trial, LEAST_NOISE_SHARE + doubt.noise()[trial] / latent);
        }
        return Cholesky.of(observed)
                .whitenRows(correlation.get().block(trials, 0, queries, trials))
                .rowSquares();
    }

    private static Points joined(Points first, Points second) {
        return new Points(
                DoubleStream.concat(Arrays.stream(first.values()), Arrays.stream(second.values()))
                        .toArray(),
                first.count() + second.count(),
                first.dimensions());
    }
}
