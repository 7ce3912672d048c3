package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.calibration.Softmax;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Neighbour;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.TreeScores;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The head of a classifier. A shard estimates each class's probability, the doubt about it, and as its prior variance the most that this can be.
 *
 * @param classCount how many classes there are, with or without rows
 * @param present the numbers of those that have rows
 * @param fitted one for all of those. A model that was first saved in format version 2 has one for each; of two, only for the second.
 */
public record ClassesHead(
        int classCount,
        int[] present,
        List<ClassEnsemble> fitted,
        Softmax softmax,
        @Nullable ClassOutlook outlook) implements EncodingHead {
    public ClassesHead(int classCount, int[] present, List<ClassEnsemble> fitted, Softmax softmax) {
        this(classCount, present, fitted, softmax, null);
    }

    public ClassesHead with(ClassOutlook value) {
        return new ClassesHead(classCount, present, fitted, softmax, value);
    }

    /** The head that blends the estimates of later queries. */
    public ClassesHead under(ClassOutlook later) {
        return new ClassesHead(classCount, present, List.of(fitted.get(0).with(later.blend())), later.softmax());
    }

    public static ClassesHead read(BinaryReader in, Ensemble ensemble, int classCount) {
        int[] present = in.readIndices(classCount);
        in.require(present.length > 1, "too few classes");
        List<ClassEnsemble> fitted = Stream.generate(() -> ClassEnsemble.read(in, ensemble))
                .limit(in.readCount(Double.BYTES))
                .toList();
        in.require(
                fitted.stream().mapToInt(one -> one.classes().shares().length).sum()
                        == present.length - firstFitted(present.length),
                "experts for other classes");
        return new ClassesHead(
                classCount,
                present,
                fitted,
                Softmax.read(in, present.length),
                in.readBoolean()
                        ? ClassOutlook.read(
                                in, fitted.get(0).head().coordinates().features(), present.length)
                        : null);
    }

    /** Of so many classes, those from this place on need an output of their own. */
    public static int firstFitted(int classes) {
        return classes == 2 ? 1 : 0;
    }

    /** A shard as it is saved. It has a section for each ensemble. */
    public static byte[] shardOf(byte[] ensembleShard) {
        return BinaryWriter.bytesOf(out -> out.writeBytes(ensembleShard));
    }

    /** One row's score of each class that has rows, from the estimates of each fitted one's families. */
    public static double[] scores(List<ClassEnsemble> fitted, List<List<LatentEstimate>> families, int row) {
        double[] own = fitted.size() == 1
                ? fitted.get(0).scores(families.get(0), row)
                : IntStream.range(0, fitted.size())
                        .mapToObj(at -> fitted.get(at).scores(families.get(at), row))
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
        return own.length == 1 ? new double[] {0, own[0]} : own;
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInts(present);
        out.writeInt(fitted.size());
        fitted.forEach(one -> one.write(out));
        softmax.write(out);
        out.writeBoolean(outlook != null);
        if (outlook != null) {
            outlook.write(out);
        }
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
        Shard estimating = estimating(open);
        return new Shard() {
            @Override
            public List<LatentEstimate> estimate(Points queries) {
                return estimating.estimate(queries);
            }

            @Override
            public Optional<TreeScores> trees(Points background, int[] playerOf) {
                return open.get(0).trees(background, playerOf);
            }

            @Override
            public List<Neighbour> neighbours(Points query, int count) {
                return open.get(0).neighbours(query, count).stream()
                        .map(row -> row.labelled(present[(int) row.label()]))
                        .toList();
            }
        };
    }

    private Shard estimating(List<Shard> open) {
        Shard within = queries ->
                probabilities(open.stream().map(one -> one.estimate(queries)).toList(), queries.count());
        ClassOutlook later = outlook;
        if (later == null) {
            return within;
        }
        List<Shard> bySide = List.of(
                within,
                queries -> under(later)
                        .probabilities(List.of(open.get(0).estimateLater(queries, later.period())), queries.count()));
        return queries -> {
            List<LatentEstimate> all = Stream.generate(() -> LatentEstimate.zeros(queries.count()))
                    .limit(classCount)
                    .toList();
            int[][] sides = later.period().sides(queries);
            IntStream.range(0, sides.length)
                    .filter(side -> sides[side].length > 0)
                    .forEach(side -> {
                        List<LatentEstimate> own = bySide.get(side).estimate(queries.select(sides[side]));
                        IntStream.range(0, classCount)
                                .forEach(index -> IntStream.range(0, sides[side].length)
                                        .forEach(at -> all.get(index).set(sides[side][at], own.get(index), at)));
                    });
            return all;
        };
    }

    private List<LatentEstimate> probabilities(List<List<LatentEstimate>> families, int rows) {
        List<LatentEstimate> estimates = Stream.generate(() -> LatentEstimate.zeros(rows))
                .limit(classCount)
                .toList();
        for (int row = 0; row < rows; row++) {
            double[] probabilities = softmax.probabilities(scores(fitted, families, row));
            for (int place = 0; place < present.length; place++) {
                int at = Math.min(place, fitted.size() - 1);
                Indicators classes = fitted.get(at).classes();
                int output = Math.min(place, classes.outputs() - 1);
                double prior = classes.shares()[output] * (1 - classes.shares()[output]);
                LatentEstimate estimate = estimates.get(present[place]);
                estimate.mean()[row] = probabilities[place];
                // The first family's, as it knows the distance to the rows.
                estimate.variance()[row] = prior * families.get(at).get(0).variance()[output * rows + row];
                estimate.priorVariance()[row] = prior;
            }
        }
        return estimates;
    }
}
