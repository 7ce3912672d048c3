package io.copse.partitioning.matern;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.dense.DenseExpert;
import io.copse.kernels.dense.Kernel;
import io.copse.kernels.expert.CellShape;
import io.copse.kernels.expert.Expert;
import io.copse.kernels.expert.ExpertPrior;
import java.util.Arrays;

/**
 * What Matérn experts share.
 *
 * @param kernel on the metric's stretched coordinates
 * @param rescales whether each cell scales the kernel's variances to its own rows
 */
record MaternPrior(Kernel kernel, Metric metric, Layout layout, boolean rescales) implements ExpertPrior {

    static MaternPrior read(BinaryReader in) {
        Metric metric = new Metric(in.readDoubles());
        return new MaternPrior(Kernel.read(in, metric.stretches().length), metric, Layout.read(in), in.readBoolean());
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeDoubles(metric.stretches());
        kernel.write(out);
        layout.write(out);
        out.writeBoolean(rescales);
    }

    @Override
    public Points embed(Points points) {
        return metric.stretch(points);
    }

    /** The share of the variance that is lost across one standard deviation of an axis, which levels off at 1. */
    @Override
    public double[] relevance() {
        double[] relevance = kernel.speeds(metric.stretches().length);
        Arrays.setAll(relevance, axis -> -Math.expm1(-Math.pow(relevance[axis] * metric.stretches()[axis], 2)));
        return relevance;
    }

    @Override
    public CellShape shape() {
        return layout.shape();
    }

    @Override
    public boolean knowsDistance() {
        return true;
    }

    @Override
    public long bytesToFit(int rows) {
        return Double.BYTES * layout.numbersToFit(rows);
    }

    @Override
    public Expert fit(Rows rows, int member, long seed) {
        return new DenseExpert(kernel, rows, rescales, distinct -> layout.condition(kernel, distinct));
    }

    @Override
    public Expert read(Rows rows, BinaryReader in) {
        return fit(rows, 0, 0);
    }
}
