package io.copse.partitioning.specialist.exactmatern;

import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.DenseExpert;
import io.copse.kernels.gp.ExactExpert;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.gp.TrainedExpert;
import io.copse.kernels.specialist.exactmatern.IterativeGp;
import io.copse.kernels.specialist.exactmatern.ProductMatern;
import io.copse.kernels.specialist.exactmatern.Trend;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.StretchedPrior;

/**
 * What exact Matérn experts share. Each estimates a trend of its own.
 *
 * @param kernel on the metric's stretched coordinates
 * @param rescales whether each cell scales the kernel's variances to its own rows
 */
record ExactMaternPrior(
        Metric metric, ProductMatern kernel, Trend trend, CellShape shape, boolean exactVariance, boolean rescales)
        implements StretchedPrior {
    /** For each row: the preconditioner, and the vectors of conjugate gradients. */
    private static final int NUMBERS_TO_SOLVE = 120;

    /** For each row and each term of a product: the weights and sums of the vectors solved together. */
    private static final int NUMBERS_PER_TERM = 10;

    static ExactMaternPrior read(BinaryReader in) {
        Metric metric = new Metric(in.readDoubles());
        return new ExactMaternPrior(
                metric,
                ProductMatern.read(in, metric.stretches().length),
                in.readChoice(Trend.values(), "trend"),
                CellShape.read(in),
                in.readBoolean(),
                in.readBoolean());
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeDoubles(metric.stretches());
        kernel.write(out);
        out.writeString(trend.toString());
        shape.write(out);
        out.writeBoolean(exactVariance);
        out.writeBoolean(rescales);
    }

    @Override
    public long bytesToFit(int rows) {
        long terms = (long) Math.pow(kernel.degree() + 1, kernel.lengths().length - 1);
        return Double.BYTES * (NUMBERS_TO_SOLVE + NUMBERS_PER_TERM * terms) * rows;
    }

    @Override
    public TrainedExpert fit(Rows rows, int examined, int member, long seed) {
        return new ExactExpert(
                new DenseExpert(rows, rescales, distinct -> IterativeGp.fit(kernel, trend, distinct, seed)));
    }

    @Override
    public Expert read(Rows rows, BinaryReader in) {
        return new DenseExpert(
                rows, rescales, distinct -> IterativeGp.read(kernel, trend, distinct, in, exactVariance));
    }
}
