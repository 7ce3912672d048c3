package io.copse.partitioning.matern;

import static io.copse.kernels.Defaults.Cells.CELLS_ASKED;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.covariance.RadialKernel;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.DenseExpert;
import io.copse.kernels.gp.ExactExpert;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.gp.ReadyExpert;
import io.copse.kernels.gp.SideBySide;
import io.copse.kernels.gp.TrainedExpert;
import io.copse.kernels.matern.FactorFreeFit;
import io.copse.kernels.matern.FactorFreeGp;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.StretchedPrior;
import java.util.Optional;

/**
 * What Matérn experts share.
 *
 * @param kernel on the metric's stretched coordinates
 * @param rescales whether each cell scales the kernel's variances to its own rows
 * @param steadyRows as in {@link FactorFreeGp.SharedPrior}; 0 if the experts answer through their factors
 */
record MaternPrior(Kernel kernel, Metric metric, CellLayout layout, boolean rescales, double steadyRows)
        implements StretchedPrior {

    static MaternPrior read(BinaryReader in, boolean isVersionOne) {
        Metric metric = new Metric(in.readDoubles());
        MaternPrior prior = new MaternPrior(
                Kernel.read(in, metric.stretches().length),
                metric,
                CellLayout.read(in),
                in.readBoolean(),
                isVersionOne ? 0 : in.readDouble());
        in.require(!prior.savesPosterior() || prior.radial().isPresent(), "weights for another kernel");
        return prior;
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeDoubles(metric.stretches());
        kernel.write(out);
        layout.write(out);
        out.writeBoolean(rescales);
        out.writeDouble(steadyRows);
    }

    @Override
    public double[] relevance() {
        return metric.relevanceUnder(kernel);
    }

    @Override
    public CellShape shape() {
        return layout.shape();
    }

    /** Rows on the two sides of a border are correlated only if they share a cell, so a query's own is not enough. */
    @Override
    public MaternPrior forJointSamples() {
        CellShape own = shape();
        return layout instanceof CellLayout.Overlapping && own.cellsAsked() == 1
                ? new MaternPrior(
                        kernel,
                        metric,
                        new CellLayout.Overlapping(
                                new CellShape(own.maxRows(), own.correlationDegree(), own.members(), CELLS_ASKED)),
                        rescales,
                        steadyRows)
                : this;
    }

    @Override
    public long bytesToFit(int rows) {
        return Double.BYTES * layout.numbersToFit(rows);
    }

    @Override
    public TrainedExpert fit(Rows rows, int examined, int member, long seed) {
        return savesPosterior()
                ? new FactorFreeFit(kernel, shared(), rows, examined)
                : SideBySide.fit(rows, output -> new ExactExpert(condition(output)));
    }

    @Override
    public Expert read(Rows rows, BinaryReader in) {
        return condition(rows);
    }

    @Override
    public boolean savesPosterior() {
        return steadyRows > 0;
    }

    @Override
    public ReadyExpert open(Rows rows, BinaryReader in) {
        return savesPosterior()
                ? FactorFreeGp.read(shared(), rows.points(), rows.outputs(), in)
                : StretchedPrior.super.open(rows, in);
    }

    private Expert condition(Rows rows) {
        return new DenseExpert(rows, rescales, distinct -> layout.condition(kernel, distinct));
    }

    private Optional<RadialKernel> radial() {
        return RadialKernel.of(kernel, metric.stretches().length);
    }

    private FactorFreeGp.SharedPrior shared() {
        return new FactorFreeGp.SharedPrior(radial().orElseThrow(), kernel.noiseVariance(), steadyRows);
    }
}
