package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Local experts as members of an ensemble, with one rescaling for each of their families. */
public record RescaledHead(EncodingHead experts, List<Rescaling> rescalings) implements EncodingHead {
    @Override
    public void write(BinaryWriter out) {
        experts.write(out);
        rescalings.forEach(rescaling -> rescaling.write(out));
    }

    @Override
    public Coordinates coordinates() {
        return experts.coordinates();
    }

    @Override
    public int familyCount() {
        return rescalings.size();
    }

    @Override
    public int shardCount() {
        return experts.shardCount();
    }

    @Override
    public int[] route(Points queries) {
        return experts.route(queries);
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return experts.bytesWhenOpen(savedBytes);
    }

    @Override
    public Shard open(byte[] shard) {
        Shard open = experts.open(shard);
        return new Shard() {
            @Override
            public List<LatentEstimate> estimate(Points queries) {
                return rescale(open.estimate(queries));
            }

            @Override
            public Optional<Matrix> correlation(Points queries, Blend blend) {
                return open.correlation(queries, blend);
            }
        };
    }

    List<LatentEstimate> rescale(List<LatentEstimate> fitted) {
        return IntStream.range(0, fitted.size())
                .mapToObj(family -> rescalings.get(family).apply(fitted.get(family)))
                .toList();
    }
}
