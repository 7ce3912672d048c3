package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** An expert of the labels less a {@link BroadSurface}. In a gap it returns to that surface, and its variance grows by a {@link GapGrowth}. */
public final class LevelledExpert implements Expert {
    private final BroadSurface surface;
    private final Expert inner;
    private final GapGrowth growth;
    private final PointTree tree;

    public LevelledExpert(Rows rows, BroadSurface surface, GapGrowth growth, Function<Rows, Expert> fit) {
        this.growth = growth;
        this.surface = surface;
        inner = fit.apply(surface.takenFrom(rows));
        tree = new PointTree(rows.points());
    }

    @Override
    public Posterior predict(Points queries) {
        Posterior posterior = raised(inner.predict(queries), queries);
        double[] added = added(queries);
        Vectors.addScaled(posterior.variance(), 1, added);
        Vectors.addScaled(posterior.priorVariance(), 1, added);
        return posterior;
    }

    /** What is added in gaps is correlated over the depth of the deepest query. */
    @Override
    public Optional<Matrix> covariance(Points queries) {
        double[] added = added(queries);
        if (Arrays.stream(added).allMatch(variance -> variance == 0)) {
            return inner.covariance(queries);
        }
        double depth = IntStream.range(0, added.length)
                .mapToDouble(query -> GapGrowth.distanceToNearest(tree, queries, query))
                .max()
                .orElseThrow();
        PointTree among = new PointTree(queries);
        return inner.covariance(queries).map(covariance -> {
            for (int one = 0; one < added.length; one++) {
                for (int other = 0; other < added.length; other++) {
                    covariance.add(
                            one,
                            other,
                            Math.sqrt(added[one] * added[other])
                                    * Math.exp(-among.distance(one, queries, other) / depth));
                }
            }
            return covariance;
        });
    }

    @Override
    public Posterior leaveOneOut(int[] rows) {
        return raised(inner.leaveOneOut(rows), tree.points().select(rows));
    }

    @Override
    public double noiseVariance() {
        return inner.noiseVariance();
    }

    @Override
    public double lossPerRow() {
        return inner.lossPerRow();
    }

    @Override
    public List<String> warnings() {
        return inner.warnings();
    }

    @Override
    public void write(BinaryWriter out) {
        inner.write(out);
    }

    private double[] added(Points queries) {
        return Vectors.of(
                queries.count(),
                query -> growth.rate() == 0 ? 0 : growth.at(GapGrowth.distanceToNearest(tree, queries, query)));
    }

    private Posterior raised(Posterior posterior, Points points) {
        Vectors.addScaled(posterior.mean(), 1, surface.at(points));
        return posterior;
    }
}
