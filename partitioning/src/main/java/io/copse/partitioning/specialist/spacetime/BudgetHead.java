package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.spacetime.BudgetPosterior;
import io.copse.kernels.specialist.spacetime.FieldKernel;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A field that was fitted within a budget. Its one shard holds every time, since each bears on every query. */
record BudgetHead(FieldColumns columns, FieldKernel kernel) implements Head {
    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        kernel.write(out);
        // Where a field in regions has a stretch for each axis.
        out.writeDoubles(new double[0]);
    }

    @Override
    public long bytesWhenOpen(long savedBytes) {
        return 2 * savedBytes;
    }

    @Override
    public Shard open(byte[] shard) {
        BudgetPosterior posterior = BudgetPosterior.read(new BinaryReader(shard), kernel);
        return new Shard() {
            @Override
            public List<LatentEstimate> estimate(Points queries) {
                return List.of(
                        LatentEstimate.of(posterior.predict(columns.ofQueries(queries)), kernel.noiseVariance(), 0));
            }

            @Override
            public Optional<Matrix> correlation(Points queries, Blend blend) {
                Matrix covariance = posterior.covariance(columns.ofQueries(queries));
                double[] scales = Vectors.of(
                        queries.count(),
                        query -> covariance.get(query, query) > 0 ? 1 / Math.sqrt(covariance.get(query, query)) : 0);
                Matrix correlation = covariance.scaleRows(scales).transposed().scaleRows(scales);
                IntStream.range(0, queries.count()).forEach(query -> correlation.set(query, query, 1));
                return Optional.of(correlation);
            }
        };
    }
}
