package io.copse.kernels.specialist.tucker;

import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import io.copse.kernels.specialist.shared.variational.RowChunks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The bound and its gradient at the best core, which therefore needs no slope of its own. The thesis prints no
 * gradients. The symbols are those of {@link TuckerAxis}.
 */
final class TuckerGradient {
    /** What some rows add to the bound and to its gradient. */
    private record TuckerSums(double value, double[] gradient) implements Serializable {}

    private final TuckerGp gp;
    private final RbfScales scales;
    private final List<TuckerAxis> axes;
    private final double[] gradient;
    private final List<Matrix> byGram;
    private final List<Matrix> byFactor;
    private double value;

    private TuckerGradient(TuckerGp gp) {
        this.gp = gp;
        scales = gp.scales();
        axes = gp.axes();
        gradient = new double[gp.parameters().length];
        byGram = axes.stream()
                .map(axis -> Matrix.zeros(axis.gram.rows(), axis.gram.rows()))
                .toList();
        byFactor = axes.stream()
                .map(axis -> Matrix.zeros(axis.factor.rows(), axis.factor.columns()))
                .toList();
    }

    /** Returns the bound, and adds its gradient. The core must be the best for these rows. */
    static double boundOf(TuckerGp gp, RowSource source, double[] gradient) {
        List<TuckerSums> parts = new ArrayList<>(source.map(block -> ofRows(gp, block)));
        TuckerGradient prior = new TuckerGradient(gp);
        prior.subtractDivergence();
        parts.add(prior.finish());
        double bound = 0;
        for (TuckerSums part : parts) {
            bound += part.value;
            Vectors.addScaled(gradient, 1, part.gradient);
        }
        return bound;
    }

    private static TuckerSums ofRows(TuckerGp gp, Rows block) {
        TuckerGradient sums = new TuckerGradient(gp);
        RowChunks.forEach(block, sums::addRows);
        return sums.finish();
    }

    private void addRows(Rows rows) {
        int count = rows.count();
        List<AxisView> views = AxisView.of(axes, rows.points());
        LoadingProducts products =
                gp.products(views.stream().map(AxisView::loadings).toList(), count);
        double[] means = products.all().times(gp.core());
        double[] variances = AxisView.variances(views, scales.variance(), count);
        double[] precisions = scales.precisions(rows);
        double[] derivatives = new double[count];
        double misfit = 0;
        for (int row = 0; row < count; row++) {
            double error = rows.labels()[row] - means[row];
            derivatives[row] = precisions[row] * error;
            misfit += precisions[row] * (error * error + variances[row]);
            value += Math.log(precisions[row] / (2 * Math.PI)) / 2;
        }
        value -= misfit / 2;
        gradient[RbfScales.VARIANCE] += (Vectors.dot(derivatives, means) - Vectors.dot(precisions, variances)) / 2;
        gradient[RbfScales.NOISE] += scales.noiseSlope(misfit, count);
        Matrix[] byLoadings = products.pullBack(Matrix.ofColumn(derivatives).times(Matrix.ofRow(gp.core())));
        for (int axis = 0; axis < axes.size(); axis++) {
            addAxis(axis, views, byLoadings[axis], precisions);
        }
    }

    private void addAxis(int index, List<AxisView> views, Matrix byLoadings, double[] precisions) {
        int count = precisions.length;
        TuckerAxis axis = axes.get(index);
        AxisView view = views.get(index);
        double[] spanned = AxisView.product(views, AxisView::spanned, index, count);
        double[] remaining = AxisView.product(views, AxisView::remaining, index, count);
        double variance = scales.variance();
        Matrix interpolated = view.interpolation()
                .copy()
                .scaleRows(Vectors.of(count, row -> precisions[row] * variance * (spanned[row] - remaining[row])));
        Matrix smoothed = view.smoothing()
                .copy()
                .scaleRows(Vectors.of(count, row -> precisions[row] * variance * remaining[row]));

        Matrix byCovariances = byLoadings.timesTranspose(axis.factor);
        byCovariances.addBlock(0, 0, interpolated);
        byCovariances.addBlock(0, 0, smoothed);
        gradient[RbfScales.LENGTHS + index] += axis.lengthSlope(view.values(), view.covariances(), byCovariances);
        byFactor.get(index).addProduct(1, view.covariances(), true, byLoadings, false);
        byGram.get(index).addProduct(-0.5, interpolated, true, view.interpolation(), false);
        Matrix bySum = smoothed.transposeTimes(view.smoothing()).scale(-0.5);
        byGram.get(index).addBlock(0, 0, bySum);
        int sitesAt = gp.layout().sitesAt(index);
        for (int point = 0; point < axis.sites.length; point++) {
            gradient[sitesAt + point] += axis.sites[point] * bySum.get(point, point);
        }
    }

    private void subtractDivergence() {
        value -= gp.divergence();
        double traceShare =
                axes.stream().mapToDouble(axis -> 1 - axis.shrinkage()).reduce(1, (product, share) -> product * share);
        for (int index = 0; index < axes.size(); index++) {
            TuckerAxis axis = axes.get(index);
            double otherPoints = gp.layout().gridSize() / axis.sites.length;
            double otherTraces = otherPoints * traceShare / (1 - axis.shrinkage());
            Matrix weighted = axis.factor.times(coreOverlap(index));
            byFactor.get(index).addProduct(-1, axis.gram, false, weighted, false);
            Matrix slope = byGram.get(index);
            slope.addProduct(-0.5, weighted, false, axis.factor, true);
            Matrix kept = axis.siteInverse.copy().scaleRows(axis.sites);
            slope.addProduct(otherTraces / 2, axis.siteInverse, false, kept, false);
            slope.addBlock(0, 0, axis.siteInverse.copy().scale(-otherPoints / 2));
            Matrix removed = axis.siteInverse.times(axis.gram);
            double[] both = removed.rowDots(kept);
            int sitesAt = gp.layout().sitesAt(index);
            for (int point = 0; point < both.length; point++) {
                gradient[sitesAt + point] += (otherPoints * removed.get(point, point) - otherTraces * both[point]) / 2;
            }
        }
    }

    /** W W', for the core W unfolded along an axis. */
    private Matrix coreOverlap(int axis) {
        int stride = gp.layout().stride(axis);
        int rank = gp.layout().ranks()[axis];
        Matrix unfolded = Matrix.zeros(rank, gp.core().length / rank);
        for (int at = 0; at < gp.core().length; at++) {
            unfolded.set(at / stride % rank, at % stride + at / (stride * rank) * stride, gp.core()[at]);
        }
        return unfolded.timesTranspose(unfolded);
    }

    /** Carries the slopes by each axis's matrices over to its parameters. */
    private TuckerSums finish() {
        for (int index = 0; index < axes.size(); index++) {
            TuckerAxis axis = axes.get(index);
            double[] slopes =
                    axis.pullBack(byFactor.get(index), byGram.get(index)).values();
            System.arraycopy(slopes, 0, gradient, gp.layout().factorAt(index), slopes.length);
            gradient[RbfScales.LENGTHS + index] += axis.lengthSlope(axis.grid(), axis.gram, byGram.get(index));
        }
        return new TuckerSums(value, gradient);
    }
}
