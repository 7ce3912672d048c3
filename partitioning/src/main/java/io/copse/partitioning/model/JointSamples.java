package io.copse.partitioning.model;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.settings.Limits;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;

/**
 * Draws the latent function at several queries together. Each query keeps its predicted mean and latent variance;
 * its shard supplies the correlation, and queries in different shards are independent unless the shards draw together.
 */
public final class JointSamples {
    private JointSamples() {}

    /** Draw by draw, the value at each encoded query in the label's units. It is cut off at any stated bounds. More draws only add to those of a seed. */
    public static double[][] draw(Model model, Points queries, IntFunction<Shard> shards, int draws, long seed) {
        requireBounded(queries.count(), model.head().mostJointRows(), draws);
        PredictiveDistribution marginals = model.answer(queries, shards, false).total();
        Bounds bounds = Bounds.in(model.reading());
        double[][] samples = new double[draws][queries.count()];
        model.head().forEachShard(queries, (shard, asked) -> {
            Shard answering = shards.apply(shard);
            Points selected = queries.select(asked);
            Random random = new Random(Hashes.combine(seed, shard));
            Matrix scores = answering
                    .drawScores(selected, draws, seed)
                    .or(() -> asked.length > Limits.JOINT_SAMPLE_ROWS && model.head() instanceof EncodingHead encoding
                            ? Optional.of(FieldDraws.of(
                                    encoding.coordinates().place().positions(selected),
                                    rows -> answering
                                            .correlation(
                                                    selected.select(rows),
                                                    model.calibration().blend())
                                            .orElseThrow(() -> unsupported(model)),
                                    draws,
                                    random.nextLong()))
                            : answering
                                    .correlation(selected, model.calibration().blend())
                                    .map(among -> correlatedNormals(among, draws, random)))
                    .orElseThrow(() -> unsupported(model));
            for (int i = 0; i < asked.length; i++) {
                double deviation = Math.sqrt(marginals.latentVariance(asked[i]));
                for (int draw = 0; draw < draws; draw++) {
                    samples[draw][asked[i]] = bounds.clamp(marginals.mean(asked[i]) + deviation * scores.get(i, draw));
                }
            }
        });
        return samples;
    }

    private static Matrix correlatedNormals(Matrix correlation, int draws, Random random) {
        Matrix normals = Matrix.zeros(correlation.rows(), draws);
        Arrays.setAll(normals.values(), i -> random.nextGaussian());
        return Cholesky.of(Triangle.of(correlation)).upper().transposeTimes(normals);
    }

    private static void requireBounded(int rows, int mostRows, int draws) {
        if (rows > mostRows) {
            throw new InvalidInputException("Joint samples are limited to " + mostRows
                    + " rows, and there are more. Sample groups of nearby rows separately"
                    + (mostRows < Limits.FIELD_ROWS
                            ? ", or train a map by naming its place (spaceCols, --space)."
                            : "."));
        }
        int mostDraws = Math.min(Limits.JOINT_SAMPLE_DRAWS, Limits.JOINT_SAMPLE_VALUES / Math.max(1, rows));
        if (draws < 1 || draws > mostDraws) {
            throw new InvalidInputException("The number of draws is " + draws + "; ask for 1 to " + mostDraws
                    + ", and change the seed for more.");
        }
    }

    private static InvalidInputException unsupported(Model model) {
        return new InvalidInputException("A '" + model.summary().expert()
                + "' model gives no joint samples. Train one with expert set to matern or tree.");
    }
}
