package io.copse.kernels.specialist.tucker;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.variational.InducedGp;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The Tucker variational GP of Thomas, "Scalable Inference and Private Co-training for Gaussian Processes" (2017),
 * chapter 2. Inducing points fill a grid. The belief's mean is a small core multiplied by a factor along each axis, and its
 * covariance is a Kronecker product, so nothing of the grid's size is ever built. Unlike the thesis, each axis has its
 * own grid size and rank.
 */
public record TuckerGp(TuckerLayout layout, double[] parameters, double[] core) implements InducedGp {

    public static TuckerGp read(BinaryReader in, int dimensions) {
        TuckerLayout layout = TuckerLayout.read(in, dimensions);
        return new TuckerGp(layout, in.readDoubles(layout.parameterCount()), in.readDoubles(layout.stride(dimensions)));
    }

    @Override
    public void write(BinaryWriter out) {
        layout.write(out);
        out.writeDoubles(parameters);
        out.writeDoubles(core);
    }

    @Override
    public RbfScales scales() {
        return RbfScales.leading(parameters, layout.dimensions());
    }

    @Override
    public int featureCount() {
        return core.length;
    }

    @Override
    public Function<Points, Matrix> features() {
        List<TuckerAxis> axes = axes();
        return points -> products(
                        IntStream.range(0, axes.size())
                                .mapToObj(axis -> axes.get(axis)
                                        .covariances(points.column(axis))
                                        .times(axes.get(axis).factor))
                                .toList(),
                        points.count())
                .all();
    }

    @Override
    public TuckerGp withWeights(double[] weights) {
        return new TuckerGp(layout, parameters, weights);
    }

    @Override
    public Function<Points, Posterior> posterior() {
        List<TuckerAxis> axes = axes();
        double variance = scales().variance();
        return points -> {
            List<AxisView> views = AxisView.of(axes, points);
            int count = points.count();
            return new Posterior(
                    products(views.stream().map(AxisView::loadings).toList(), count)
                            .all()
                            .times(core),
                    AxisView.variances(views, variance, count),
                    Vectors.filled(count, variance));
        };
    }

    @Override
    public double divergence() {
        double logTraceShare = 0;
        double logRatio = 0;
        for (TuckerAxis axis : axes()) {
            logTraceShare += Math.log1p(-axis.shrinkage());
            logRatio += axis.meanLogRatio();
        }
        return (Vectors.dot(core, core) + layout.gridSize() * (Math.expm1(logTraceShare) + logRatio)) / 2;
    }

    @Override
    public Map<String, String> choices() {
        return Map.of(
                "grid",
                sides(Arrays.stream(layout.grids()).mapToInt(grid -> grid.length)),
                "core",
                sides(Arrays.stream(layout.ranks())));
    }

    TuckerGp with(double[] otherParameters) {
        return new TuckerGp(layout, otherParameters, core);
    }

    List<TuckerAxis> axes() {
        return IntStream.range(0, layout.dimensions())
                .mapToObj(axis -> new TuckerAxis(layout, parameters, axis))
                .toList();
    }

    LoadingProducts products(List<Matrix> loadings, int rows) {
        return new LoadingProducts(loadings, Math.sqrt(scales().variance()), rows);
    }

    private static String sides(IntStream sizes) {
        return sizes.mapToObj(Integer::toString).collect(Collectors.joining(" x "));
    }
}
