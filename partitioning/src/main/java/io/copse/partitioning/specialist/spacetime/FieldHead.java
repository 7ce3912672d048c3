package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.spacetime.FieldKernel;
import io.copse.kernels.specialist.spacetime.FieldModel;
import io.copse.kernels.specialist.spacetime.FieldStatistics;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.Smoother;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends a query to its region and time range.
 *
 * @param noiseVariance what a prediction adds to its latent variance
 */
record FieldHead(FieldColumns columns, FieldKernel kernel, Regions regions, double noiseVariance) implements Head {
    /** Also reads a {@link BudgetHead}, which begins alike. */
    static Head read(BinaryReader in) {
        FieldColumns columns = FieldColumns.read(in);
        FieldKernel kernel = FieldKernel.read(in);
        double[] stretches = in.readDoubles();
        if (stretches.length == 0) {
            in.require(
                    kernel.axes() == columns.position().length - 1
                            && kernel.covariates() == columns.effects().length + 2 * columns.frequencies().length,
                    "a kernel for other columns");
            return new BudgetHead(columns, kernel);
        }
        in.require(kernel.axes() == stretches.length, "a kernel for other axes");
        return new FieldHead(columns, kernel, Regions.read(in, stretches), in.readDouble());
    }

    @Override
    public void write(BinaryWriter out) {
        columns.write(out);
        kernel.write(out);
        regions.write(out);
        out.writeDouble(noiseVariance);
    }

    @Override
    public int shardCount() {
        return regions.shardCount();
    }

    @Override
    public int[] route(Points queries) {
        return regions.route(columns.positions(queries));
    }

    /** An open range holds every row's features, and two state-sized matrices for each of its checkpoints. */
    @Override
    public long bytesWhenOpen(long savedBytes) {
        long width = modelOf(0).layout().width();
        double rowsEach = (double) savedBytes / shardCount() / Double.BYTES / (2 + kernel.axes() + kernel.covariates());
        double doublesEach = width * (rowsEach + 2 * width * Math.sqrt(rowsEach));
        return savedBytes + (long) (doublesEach * Double.BYTES * shardCount());
    }

    @Override
    public Shard open(byte[] shard) {
        BinaryReader in = new BinaryReader(shard);
        int index = in.readInt();
        in.require(index >= 0 && index < shardCount(), "a range outside the field");
        FieldModel model = modelOf(index);
        int width = model.layout().width();
        Rows rows = FieldStatistics.read(in, model).projected(model);
        Smoother smoother =
                new Smoother(model, rows, in.readBoolean() ? RangeBoundary.read(in, width) : RangeBoundary.none(width));
        return queries -> {
            Points projected = model.project(columns.ofQueries(queries));
            Posterior posterior = model.withUnexplained(smoother.predict(projected), projected);
            return List.of(LatentEstimate.of(posterior, noiseVariance, 0));
        };
    }

    FieldModel modelOf(int shard) {
        return new FieldModel(kernel, regions.sites()[regions.regionOf(shard)]);
    }

    /** @param surroundings none if the range is its region's only one */
    static byte[] save(TimeRange range, @Nullable RangeBoundary surroundings) {
        BinaryWriter out = new BinaryWriter();
        out.writeInt(range.shard());
        range.evidence().write(out);
        out.writeBoolean(surroundings != null);
        if (surroundings != null) {
            surroundings.write(out);
        }
        return out.toBytes();
    }
}
