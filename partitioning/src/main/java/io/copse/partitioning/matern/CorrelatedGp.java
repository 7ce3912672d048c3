package io.copse.partitioning.matern;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.ConditionedGp;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.matern.CorrelatedModel;
import io.copse.kernels.matern.Region;
import io.copse.partitioning.fusion.CorrelationMixture;
import io.copse.partitioning.kdtree.Cells;
import io.copse.partitioning.kdtree.KdTree;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A {@link CorrelatedModel} on blocks cut by a KD-tree, with its regions fused. The paper asks every region; we ask only
 * those that hold one of the blocks nearest the query, since the others' weights are negligible.
 */
final class CorrelatedGp implements ConditionedGp {
    private static final int NEAREST_BLOCKS = 3;

    private final Kernel kernel;
    private final CellLayout.Correlated layout;
    private final int rowCount;
    private final Metric metric;
    private final Cells blocks;
    private final CorrelatedModel model;

    CorrelatedGp(Kernel kernel, Rows rows, CellLayout.Correlated layout) {
        this.kernel = kernel;
        this.layout = layout;
        rowCount = rows.count();
        metric = Metric.of(kernel, rows.dimensions());
        Points stretched = metric.stretch(rows.points());
        KdTree.Cut cut = KdTree.cut(stretched, layout.blockRows());
        blocks = Cells.of(cut, stretched);
        model = new CorrelatedModel(
                kernel, rows, cut.members(), blocks.centres(), layout.correlationDegree(), layout.sparsity());
    }

    @Override
    public Posterior predict(Points queries) {
        LatentEstimate fused = fuse(estimates(queries, queriesOfRegions(queries)));
        return new Posterior(fused.mean(), fused.variance(), fused.priorVariance());
    }

    @Override
    public Matrix covariance(Points queries) {
        int[][] queriesOfRegion = queriesOfRegions(queries);
        List<LatentEstimate> estimates = estimates(queries, queriesOfRegion);
        double[][] weights = layout.fusion().weightsOfCells(estimates, layout.correlationDegree(), rowCount);
        CorrelationMixture mixture = new CorrelationMixture(queries.count());
        for (int region = 0; region < queriesOfRegion.length; region++) {
            int[] asked = queriesOfRegion[region];
            mixture.add(
                    asked,
                    Indices.select(weights[region], asked),
                    model.regions().get(region).covariance(queries.select(asked)));
        }
        return mixture.covariance(fuse(estimates).variance());
    }

    @Override
    public Posterior leaveOneOut(int[] rows) {
        return model.leaveOneOut(rows);
    }

    @Override
    public double loss() {
        return model.loss();
    }

    @Override
    public double noiseVariance() {
        return kernel.noiseVariance();
    }

    @Override
    public double misfit() {
        return model.misfit();
    }

    @Override
    public double jitter() {
        return model.jitter();
    }

    private LatentEstimate fuse(List<LatentEstimate> estimates) {
        return layout.fusion().ofCells(estimates, layout.correlationDegree(), rowCount);
    }

    private int[][] queriesOfRegions(Points queries) {
        int asked = Math.min(NEAREST_BLOCKS, blocks.count());
        int[] nearest = blocks.nearest(metric.stretch(queries), asked);
        return model.regions().stream()
                .map(region -> IntStream.range(0, nearest.length)
                        .filter(slot -> region.holds(nearest[slot]))
                        .map(slot -> slot / asked)
                        .distinct()
                        .toArray())
                .toArray(int[][]::new);
    }

    /** A region that is not asked answers with the prior, which carries no weight. */
    private List<LatentEstimate> estimates(Points queries, int[][] queriesOfRegion) {
        double[] prior = kernel.at(queries).variances();
        List<LatentEstimate> estimates = new ArrayList<>();
        for (Region region : model.regions()) {
            int[] asked = queriesOfRegion[estimates.size()];
            LatentEstimate answers = LatentEstimate.of(region.predict(queries.select(asked)), 0, 0);
            LatentEstimate estimate =
                    LatentEstimate.of(new Posterior(new double[prior.length], prior.clone(), prior.clone()), 0, 0);
            for (int i = 0; i < asked.length; i++) {
                estimate.set(asked[i], answers, i);
            }
            estimates.add(estimate);
        }
        return estimates;
    }
}
