package io.copse.partitioning.methods.local.matern;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.DenseExpert;
import io.copse.kernels.gp.Expert;
import io.copse.partitioning.methods.local.CellShape;
import io.copse.partitioning.methods.local.StretchedPrior;

/**
 * What Matérn experts share.
 *
 * @param kernel on the metric's stretched coordinates
 * @param rescales whether each cell scales the kernel's variances to its own rows
 */
record MaternPrior(Kernel kernel, Metric metric, CellLayout layout, boolean rescales) implements StretchedPrior {

    static MaternPrior read(BinaryReader in) {
        Metric metric = new Metric(in.readDoubles());
        return new MaternPrior(
                Kernel.read(in, metric.stretches().length), metric, CellLayout.read(in), in.readBoolean());
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeDoubles(metric.stretches());
        kernel.write(out);
        layout.write(out);
        out.writeBoolean(rescales);
    }

    @Override
    public double[] relevance() {
        return metric.relevanceUnder(kernel);
    }

    @Override
    public CellShape shape() {
        return layout.shape();
    }

    @Override
    public long bytesToFit(int rows) {
        return Double.BYTES * layout.numbersToFit(rows);
    }

    @Override
    public Expert fit(Rows rows, int member, long seed) {
        return new DenseExpert(rows, rescales, distinct -> layout.condition(kernel, distinct));
    }

    @Override
    public Expert read(Rows rows, BinaryReader in) {
        return fit(rows, 0, 0);
    }
}
