package io.copse.partitioning.specialist.interactions;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.interactions.Encounter;
import io.copse.kernels.specialist.interactions.InteractionLaw;
import io.copse.kernels.specialist.interactions.LawCurve;
import io.copse.kernels.specialist.interactions.LearnedLaws;
import io.copse.kernels.specialist.interactions.ParticleFrame;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The laws. A shard holds whole tracks: for each row the label, and then the mean and the variance of each law's part of the next velocity and
 * of their sum.
 *
 * @param meanSquare of a velocity along one axis, which is its variance where nothing else is known
 */
record InteractionsHead(
        TrackSteps steps,
        int shardCount,
        List<InteractionLaw> laws,
        List<LawCurve> curves,
        double radius,
        double noise,
        double meanSquare)
        implements Head {
    static InteractionsHead read(BinaryReader in) {
        TrackSteps steps = new TrackSteps(TrackColumns.read(in), in.readDouble());
        int shards = in.readInt();
        List<InteractionLaw> laws = IntStream.range(0, in.readCount(Integer.BYTES))
                .mapToObj(law -> in.readName(InteractionLaw.class))
                .toList();
        return new InteractionsHead(
                steps,
                shards,
                laws,
                laws.stream().map(law -> LawCurve.read(in)).toList(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble());
    }

    @Override
    public void write(BinaryWriter out) {
        steps.columns().write(out);
        out.writeDouble(steps.usualGap());
        out.writeInt(shardCount);
        out.writeInt(laws.size());
        laws.forEach(law -> out.writeString(law.name()));
        curves.forEach(curve -> curve.write(out));
        DoubleStream.of(radius, noise, meanSquare).forEach(out::writeDouble);
    }

    @Override
    public int[] route(Points queries) {
        return Arrays.stream(queries.column(steps.columns().particle()))
                .mapToInt(particle -> particle >= 0 ? Sightings.groupOf(particle, shardCount) : 0)
                .toArray();
    }

    @Override
    public List<String> componentNames() {
        return laws.stream().map(InteractionLaw::toString).toList();
    }

    @Override
    public boolean componentsAddUp() {
        return false;
    }

    /** A shard's rows for the particles of one time. */
    static Sightings outlook(Sightings moving, TrackSteps steps, LearnedLaws learned) {
        ParticleFrame frame = steps.frame(moving);
        PointTree tree = new PointTree(frame.positions());
        int parts = learned.curves().size() + 1;
        Sightings outlook = moving.blank(1 + 2 * parts);
        for (int row = 0; row < moving.count(); row++) {
            outlook.set(row, 0, frame.positions().get(row, 0));
            LatentGaussians next = frame.hasVelocity(row)
                    ? learned.next(
                            Encounter.of(frame, tree, row, learned.design().radius()), 0)
                    : new LatentGaussians(
                            new double[parts], Vectors.filled(parts, learned.meanSquare()), new double[parts]);
            for (int part = 0; part < parts; part++) {
                outlook.set(row, 1 + 2 * part, next.mean()[part]);
                outlook.set(row, 2 + 2 * part, next.variance()[part]);
            }
        }
        return outlook;
    }

    static byte[] save(Sightings tracks) {
        return BinaryWriter.bytesOf(out -> out.writeDoubles(tracks.rows().values()));
    }

    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        double[] values = in.readDoubles();
        int width = Sightings.VALUES + 3 + 2 * laws.size();
        in.require(values.length % width == 0, "a track that is cut short");
        return new TrackShard(this, new Sightings(new Points(values, values.length / width, width)));
    }
}
