package io.copse.partitioning.methods.global;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.model.Shard;

/**
 * The head of a model whose only shard is a {@link SingleGp}.
 *
 * @param widening the factor by which calibration raises every variance
 */
public record SingleHead(Coordinates coordinates, double widening, Novelty novelty, SingleGp.Reader reader)
        implements Head {

    public static SingleHead read(BinaryReader in, SingleGp.Reader reader) {
        return new SingleHead(Coordinates.read(in), in.readDouble(), Novelty.read(in), reader);
    }

    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
        out.writeDouble(widening);
        novelty.write(out);
    }

    @Override
    public int shardCount() {
        return 1;
    }

    @Override
    public int[] route(Points queries) {
        return new int[queries.count()];
    }

    @Override
    public Shard open(byte[] shard) {
        SingleGp gp = reader.read(new BinaryReader(shard), coordinates);
        double noise = gp.noiseVariance();
        return queries -> {
            Posterior posterior = gp.predict(queries);
            Predictions predictions = Predictions.zeros(queries.count());
            for (int query = 0; query < queries.count(); query++) {
                predictions.mean()[query] = posterior.mean()[query];
                predictions.latentVariance()[query] = widening * posterior.variance()[query];
                predictions.variance()[query] = widening * (posterior.variance()[query] + noise);
            }
            novelty.widen(predictions, queries, coordinates);
            return predictions;
        };
    }
}
