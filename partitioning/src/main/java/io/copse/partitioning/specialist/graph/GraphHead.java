package io.copse.partitioning.specialist.graph;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import java.util.List;
import java.util.stream.Stream;

/**
 * The one shard holds the field's mean and variance at each node, by its code.
 *
 * @param node its feature
 * @param level with {@code priorVariance}, the belief about a node that the network lacks
 */
record GraphHead(int node, LinkedLabels link, RowLikelihood likelihood, double level, double priorVariance)
        implements Head {
    static GraphHead read(BinaryReader in) {
        return new GraphHead(
                in.readInt(), LinkedLabels.read(in), RowLikelihood.read(in), in.readDouble(), in.readDouble());
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInt(node);
        link.write(out);
        likelihood.write(out);
        out.writeDouble(level);
        out.writeDouble(priorVariance);
    }

    static byte[] save(LatentGaussians field) {
        return BinaryWriter.bytesOf(
                out -> Stream.of(field.mean(), field.variance()).forEach(out::writeDoubles));
    }

    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        double[] means = in.readDoubles();
        LatentGaussians field = new LatentGaussians(means, in.readDoubles(means.length), new double[means.length]);
        return queries -> List.of(LatentEstimate.of(link.standardise(likelihood.moments(latent(field, queries)))));
    }

    LatentGaussians latent(LatentGaussians field, Points queries) {
        LatentGaussians latent =
                new LatentGaussians(link.offsets(queries), new double[queries.count()], new double[queries.count()]);
        for (int query = 0; query < queries.count(); query++) {
            double code = queries.get(query, node);
            boolean known = code >= 0 && code < field.count();
            latent.mean()[query] += known ? field.mean()[(int) code] : level;
            latent.variance()[query] = known ? field.variance()[(int) code] : priorVariance;
        }
        return latent;
    }
}
