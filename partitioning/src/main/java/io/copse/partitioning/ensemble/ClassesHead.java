package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.calibration.Softmax;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Shard;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;

/**
 * The head of a classifier. A shard holds every class's local experts for its region, and estimates each class's
 * probability, the doubt about it, and as its prior variance the most that this can be.
 *
 * @param classCount how many classes there are, with or without rows
 * @param present the numbers of those that have rows
 * @param fitted one for each of those; of two, only for the second
 */
public record ClassesHead(int classCount, int[] present, List<OneClass> fitted, Softmax softmax)
        implements EncodingHead {
    public static ClassesHead read(BinaryReader in, Ensemble ensemble, int classCount) {
        int[] present = in.readIndices(classCount);
        in.require(present.length > 1, "too few classes");
        List<OneClass> fitted = Stream.generate(() -> OneClass.read(in, ensemble))
                .limit(present.length - firstFitted(present.length))
                .toList();
        return new ClassesHead(classCount, present, fitted, Softmax.read(in, present.length));
    }

    /** Of so many classes, those from this place on need an ensemble of their own. */
    public static int firstFitted(int classes) {
        return classes == 2 ? 1 : 0;
    }

    /** Each fitted class's own shards in their order, as one shard a region. */
    public static Distributed<byte[]> join(List<Distributed<byte[]>> shards) {
        return shards.stream()
                .map(own -> own.map(shard -> BinaryWriter.bytesOf(out -> out.writeBytes(shard))))
                .reduce((first, second) -> first.zip(
                        second,
                        (left, right) -> ByteBuffer.allocate(Math.addExact(left.length, right.length))
                                .put(left)
                                .put(right)
                                .array()))
                .orElseThrow();
    }

    /** One row's score of each class that has rows, from the estimates of each fitted one's families. */
    public static double[] scores(List<OneClass> fitted, List<List<LatentEstimate>> families, int row) {
        double[] own = Vectors.of(fitted.size(), at -> fitted.get(at).score(families.get(at), row));
        return own.length == 1 ? new double[] {0, own[0]} : own;
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInts(present);
        fitted.forEach(one -> one.write(out));
        softmax.write(out);
    }

    @Override
    public Coordinates coordinates() {
        return fitted.get(0).head().coordinates();
    }

    @Override
    public int shardCount() {
        return fitted.get(0).head().shardCount();
    }

    @Override
    public int[] route(Points queries) {
        return fitted.get(0).head().route(queries);
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return savedBytes
                + fitted.stream()
                        .mapToLong(one -> one.head().bytesWhenOpen(savedBytes / fitted.size()))
                        .sum();
    }

    /** An ensemble without local experts may have left its shard empty. */
    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        List<Shard> open = fitted.stream()
                .map(one -> one.head().open(shard.length == 0 ? shard : in.readBytes()))
                .toList();
        return queries ->
                probabilities(open.stream().map(one -> one.estimate(queries)).toList(), queries.count());
    }

    private List<LatentEstimate> probabilities(List<List<LatentEstimate>> families, int rows) {
        List<LatentEstimate> estimates = Stream.generate(() -> LatentEstimate.zeros(rows))
                .limit(classCount)
                .toList();
        for (int row = 0; row < rows; row++) {
            double[] probabilities = softmax.probabilities(scores(fitted, families, row));
            for (int place = 0; place < present.length; place++) {
                int at = Math.min(place, fitted.size() - 1);
                double prior = fitted.get(at).share() * (1 - fitted.get(at).share());
                LatentEstimate estimate = estimates.get(present[place]);
                estimate.mean()[row] = probabilities[place];
                // The first family's, as it knows the distance to the rows.
                estimate.variance()[row] = prior * families.get(at).get(0).variance()[row];
                estimate.priorVariance()[row] = prior;
            }
        }
        return estimates;
    }
}
