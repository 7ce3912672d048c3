package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Neighbour;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Block;
import java.util.List;
import java.util.Map;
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
                return rescale(rescalings, open.estimate(queries));
            }

            @Override
            public List<Neighbour> neighbours(Points query, int count) {
                return open.neighbours(query, count).stream()
                        .map(row -> row.labelled(rescalings.get(0).labelOf(row.label())))
                        .toList();
            }

            @Override
            public Optional<Matrix> correlation(Points queries, Blend blend) {
                return open.correlation(queries, blend);
            }
        };
    }

    /** The rescalings that suit some held-out estimates, and those estimates rescaled, with the labels that the rows have in the target's table. */
    public static Map.Entry<List<Rescaling>, HeldOut> fit(Target target, HeldOut estimated, Block rows) {
        List<HeldOut> aligned = HeldOut.common(List.of(estimated, HeldOut.of(rows, List.of())));
        HeldOut fitted = aligned.get(0);
        double[] labels = aligned.get(1).labels();
        List<Rescaling> rescalings = fitted.estimates().stream()
                .map(family -> Rescaling.fit(target, family, labels, fitted.weights()))
                .toList();
        return Map.entry(
                rescalings,
                new HeldOut(labels, fitted.weights(), fitted.hashes(), rescale(rescalings, fitted.estimates())));
    }

    private static List<LatentEstimate> rescale(List<Rescaling> rescalings, List<LatentEstimate> fitted) {
        return IntStream.range(0, fitted.size())
                .mapToObj(family -> rescalings.get(family).apply(fitted.get(family)))
                .toList();
    }
}
