package io.copse.partitioning.specialist.shared;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.FitContext;
import java.util.List;

/**
 * The head of a model whose only shard is a {@link SingleGp}.
 *
 */
public record SingleHead(Coordinates coordinates, SingleGp.Reader reader) implements EncodingHead {

    public static SingleHead read(BinaryReader in, SingleGp.Reader reader) {
        return new SingleHead(Coordinates.read(in), reader);
    }

    /** The model whose shard is this GP. The relevance is by feature of the table. */
    public Fit fit(SingleGp gp, Validation validation, double[] relevance, Engine engine, FitContext context) {
        if (!context.settings().kernel().isEmpty()) {
            context.notes()
                    .warn("Expert '" + context.settings().expert() + "' has a kernel of its own, and ignores '"
                            + context.settings().kernel() + "'.");
        }

        return new Fit(
                this,
                engine.distribute(List.of(BinaryWriter.bytesOf(gp::write))),
                1,
                context.totalRows(),
                validation,
                relevance);
    }

    @Override
    public void write(BinaryWriter out) {
        coordinates.write(out);
    }

    @Override
    public Shard open(byte[] shard) {
        SingleGp gp = reader.read(new BinaryReader(shard), coordinates);
        return queries -> List.of(LatentEstimate.of(gp.predict(queries), gp.noiseVariance(), 0));
    }
}
