package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.kdtree.Halos;
import io.copse.partitioning.kdtree.KdTree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Which training rows each region learns from: those at its own places, and those at as many places around it. */
record RegionPlan(Metric metric, KdTree tree, Halos halos) implements Serializable {
    /** A region's margin holds this many places for each of its own. */
    static final int MARGIN_SHARE = 1;

    /** Axes that differ in spread by more than this are taken to have other units, and are brought closer. */
    private static final double MOST_ELONGATION = 4;

    private static final int MOST_PLACES = 32_768;

    /** About the given number of regions, with equally many of the places, which are distinct and in a random order. */
    static RegionPlan of(Points places, int regions) {
        double[] spreads = Vectors.of(
                places.dimensions(), axis -> Spread.of(places.column(axis)).deviation());
        double widest = Arrays.stream(spreads).max().orElseThrow();
        Metric metric = new Metric(Arrays.stream(spreads)
                .map(spread -> spread > 0 ? 1 / Math.min(widest, MOST_ELONGATION * spread) : 1)
                .toArray());
        Points some = metric.stretch(places.select(Indices.range(Math.min(MOST_PLACES, places.count()))));
        KdTree.Cut cut = KdTree.cut(some, 1 + (some.count() - 1) / regions);
        return new RegionPlan(metric, cut.tree(), new Halos(cut, some, MARGIN_SHARE));
    }

    /** For each region, the ascending indices of its places. */
    int[][] members(Points places) {
        Points stretched = metric.stretch(places);
        IntStream.Builder[] members = new IntStream.Builder[tree.leaves()];
        Arrays.setAll(members, region -> IntStream.builder());
        double[] offsets = new double[places.dimensions()];
        for (int at = 0; at < places.count(); at++) {
            int place = at;
            int owner = tree.leafOf(stretched, place);
            members[owner].add(place);
            halos.forEachLeafNear(stretched, place, offsets, region -> {
                if (region != owner) {
                    members[region].add(place);
                }
            });
        }
        return Arrays.stream(members).map(found -> found.build().toArray()).toArray(int[][]::new);
    }
}
