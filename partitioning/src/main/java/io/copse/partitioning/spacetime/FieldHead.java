package io.copse.partitioning.spacetime;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Posterior;
import io.copse.kernels.spacetime.Evidence;
import io.copse.kernels.spacetime.FieldKernel;
import io.copse.kernels.spacetime.FieldModel;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.statespace.Surroundings;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.model.Shard;
import java.util.Arrays;

/**
 * Sends a query to its time range.
 *
 * @param cuts the last time of each range but the last
 * @param noiseVariance what a prediction adds to its latent variance
 */
record FieldHead(FieldColumns columns, FieldKernel kernel, double[] cuts, double noiseVariance) implements Head {
    static FieldHead read(BinaryReader in) {
        return new FieldHead(FieldColumns.read(in), FieldKernel.read(in), in.readDoubles(), in.readDouble());
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        kernel.write(out);
        out.writeDoubles(cuts);
        out.writeDouble(noiseVariance);
    }

    @Override
    public int shardCount() {
        return cuts.length + 1;
    }

    @Override
    public int[] route(Points queries) {
        return Arrays.stream(queries.column(columns.time()))
                .mapToInt(time -> Arrays.binarySearch(cuts, time + 0.0))
                .map(found -> found >= 0 ? found : -found - 1)
                .toArray();
    }

    /** An open range holds every row's features, and two state-sized matrices for each of its checkpoints. */
    @Override
    public long bytesWhenOpen(long savedBytes) {
        return savedBytes * Math.max(4, new FieldModel(kernel).layout().width() / 2);
    }

    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        FieldModel model = new FieldModel(kernel);
        Rows rows = Evidence.read(in, kernel).projected(model);
        Smoother smoother =
                new Smoother(model, rows, Surroundings.read(in, model.layout().width()));
        return queries -> {
            Points projected = model.project(columns.ofQueries(queries));
            Posterior posterior = smoother.predict(projected);
            double[] latent = new double[queries.count()];
            Arrays.setAll(latent, query -> posterior.variance()[query] + model.unexplainedVariance(projected, query));
            return new Predictions(
                    posterior.mean(),
                    Arrays.stream(latent)
                            .map(variance -> variance + noiseVariance)
                            .toArray(),
                    latent);
        };
    }

    static byte[] save(Evidence evidence, Surroundings surroundings) {
        BinaryWriter out = new BinaryWriter();
        evidence.write(out);
        surroundings.write(out);
        return out.toBytes();
    }
}
