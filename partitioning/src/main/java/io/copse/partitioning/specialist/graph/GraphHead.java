package io.copse.partitioning.specialist.graph;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.specialist.graph.EffectDoubt;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.specialist.shared.FeatureTerms;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import java.util.List;
import java.util.stream.Stream;

/**
 * The one shard holds the field's mean and variance at each node, by its code, and if there are features their {@link EffectDoubt}.
 *
 * @param node its feature
 * @param level with {@code priorVariance}, the belief about a node that the network lacks
 * @param coefficients one for each term
 */
record GraphHead(
        int node,
        LinkedLabels link,
        RowLikelihood likelihood,
        double level,
        double priorVariance,
        FeatureTerms terms,
        double[] coefficients)
        implements Head {
    /** Format version 2 has no features. */
    static GraphHead read(BinaryReader in, boolean versionTwo) {
        int node = in.readInt();
        LinkedLabels link = LinkedLabels.read(in);
        RowLikelihood likelihood = RowLikelihood.read(in);
        double level = in.readDouble();
        double priorVariance = in.readDouble();
        FeatureTerms terms = versionTwo ? FeatureTerms.NONE : FeatureTerms.read(in);
        return new GraphHead(
                node,
                link,
                likelihood,
                level,
                priorVariance,
                terms,
                versionTwo ? new double[0] : in.readDoubles(terms.count()));
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInt(node);
        link.write(out);
        likelihood.write(out);
        out.writeDouble(level);
        out.writeDouble(priorVariance);
        terms.write(out);
        out.writeDoubles(coefficients);
    }

    byte[] save(LatentGaussians field, EffectDoubt doubt) {
        return BinaryWriter.bytesOf(out -> {
            Stream.of(field.mean(), field.variance()).forEach(out::writeDoubles);
            if (terms.count() > 0) {
                doubt.write(out);
            }
        });
    }

    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        double[] means = in.readDoubles();
        LatentGaussians field = new LatentGaussians(means, in.readDoubles(means.length), new double[means.length]);
        EffectDoubt doubt = terms.count() > 0 ? EffectDoubt.read(in, terms.count(), means.length) : EffectDoubt.NONE;
        return queries ->
                List.of(LatentEstimate.of(link.standardise(likelihood.moments(latent(field, doubt, queries)))));
    }

    LatentGaussians latent(LatentGaussians field, EffectDoubt doubt, Points queries) {
        LatentGaussians latent =
                new LatentGaussians(link.offsets(queries), new double[queries.count()], new double[queries.count()]);
        Cholesky factor = doubt.factor();
        double[] squares = Vectors.of(coefficients.length, term -> coefficients[term] * coefficients[term]);
        for (int query = 0; query < queries.count(); query++) {
            double code = queries.get(query, node);
            int known = code >= 0 && code < field.count() ? (int) code : -1;
            double[] values = terms.values(queries, query);
            latent.mean()[query] += (known < 0 ? level : field.mean()[known]) + Vectors.dot(values, coefficients);
            latent.variance()[query] = (known < 0 ? priorVariance : field.variance()[known])
                    + doubt.variance(factor, values, known)
                    + Vectors.dot(terms.doubts(queries, query), squares);
        }
        return latent;
    }
}
