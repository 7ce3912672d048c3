package io.copse.partitioning.classes;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The head of a classifier. A shard holds every class's local experts for its region, and estimates each class's
 * probability, the doubt about it, and as its prior variance the most that this can be.
 *
 * @param classCount how many classes there are, with or without rows
 * @param present the numbers of those that have rows
 * @param fitted one for each of those; of two, only for the second
 */
public record ClassesHead(int classCount, int[] present, List<OneClass> fitted, ClassBlend blend)
        implements EncodingHead {
    public static ClassesHead read(BinaryReader in, ClassExperts experts, int classCount) {
        int[] present = in.readIndices(classCount);
        in.require(present.length > 1, "too few classes");
        List<OneClass> fitted = Stream.generate(() -> OneClass.read(in, experts, classCount))
                .limit(fittedAmong(present).length)
                .toList();
        return new ClassesHead(classCount, present, fitted, ClassBlend.read(in));
    }

    /** The classes that need experts of their own. */
    public static int[] fittedAmong(int[] present) {
        return present.length == 2 ? new int[] {present[1]} : present;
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

    /** One row's signals by class, from those of the fitted classes. */
    public static double[][] byClass(List<double[]> signals) {
        return signals.size() == 1
                ? new double[][] {new double[OneClass.SIGNALS], signals.get(0)}
                : signals.toArray(double[][]::new);
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInts(present);
        fitted.forEach(one -> one.write(out));
        blend.write(out);
    }

    @Override
    public Coordinates coordinates() {
        return fitted.get(0).coordinates();
    }

    @Override
    public int shardCount() {
        return fitted.get(0).local().stream()
                .mapToInt(Head::shardCount)
                .findFirst()
                .orElse(1);
    }

    @Override
    public int[] route(Points queries) {
        return fitted.get(0).local().stream()
                .map(head -> head.route(queries))
                .findFirst()
                .orElseGet(() -> new int[queries.count()]);
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return savedBytes
                + fitted.stream()
                        .flatMap(one -> one.local().stream())
                        .mapToLong(head -> head.bytesWhenOpen(savedBytes / fitted.size()))
                        .sum();
    }

    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        List<Shard> local = fitted.stream()
                .flatMap(one -> one.local().stream())
                .map(head -> head.open(in.readBytes()))
                .toList();
        return queries -> estimate(queries, local);
    }

    private List<LatentEstimate> estimate(Points queries, List<Shard> shards) {
        List<List<LatentEstimate>> global = fitted.stream()
                .map(one -> one.global().stream()
                        .map(predictor -> predictor.estimate(queries, one.coordinates()))
                        .toList())
                .toList();
        List<List<LatentEstimate>> local = IntStream.range(0, fitted.size())
                .mapToObj(at -> shards.isEmpty()
                        ? List.<LatentEstimate>of()
                        : shards.get(at).estimate(queries))
                .toList();
        List<LatentEstimate> estimates = Stream.generate(() -> LatentEstimate.zeros(queries.count()))
                .limit(classCount)
                .toList();
        for (int row = 0; row < queries.count(); row++) {
            List<double[]> signals = new ArrayList<>();
            for (int at = 0; at < fitted.size(); at++) {
                signals.add(fitted.get(at).signals(global.get(at), local.get(at), row));
            }
            double[] probabilities = blend.probabilities(byClass(signals));
            for (int place = 0; place < present.length; place++) {
                int at = Math.min(place, fitted.size() - 1);
                LatentEstimate estimate = estimates.get(present[place]);
                estimate.mean()[row] = probabilities[place];
                estimate.variance()[row] = fitted.get(at).doubt(global.get(at), local.get(at), row);
                estimate.priorVariance()[row] =
                        fitted.get(at).share() * (1 - fitted.get(at).share());
            }
        }
        return estimates;
    }
}
