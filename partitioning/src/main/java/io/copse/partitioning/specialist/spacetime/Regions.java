package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.spacetime.FieldModel;
import io.copse.kernels.statespace.StateSpaceModel;
import io.copse.partitioning.kdtree.KdTree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Cuts space into regions, each with its own inducing sites and time ranges. A shard is one range of one region.
 *
 * @param stretches what each axis of space is multiplied by before the tree is asked
 * @param sites of each region
 * @param cuts for each region, the last time of each range but the last
 */
record Regions(double[] stretches, KdTree tree, Points[] sites, double[][] cuts) implements Serializable {
    /** Reads what follows the stretches. */
    static Regions read(BinaryReader in, double[] stretches) {
        KdTree tree = KdTree.read(in);
        Regions regions = new Regions(stretches, tree, new Points[tree.leaves()], new double[tree.leaves()][]);
        int axes = stretches.length;
        for (int region = 0; region < tree.leaves(); region++) {
            double[] places = in.readDoubles();
            in.require(axes > 0 && places.length > 0 && places.length % axes == 0, "sites of the wrong shape");
            regions.sites[region] = new Points(places, places.length / axes, axes);
            regions.cuts[region] = in.readDoubles();
        }
        return regions;
    }

    void write(BinaryWriter out) {
        out.writeDoubles(stretches);
        tree.write(out);
        for (int region = 0; region < count(); region++) {
            out.writeDoubles(sites[region].values());
            out.writeDoubles(cuts[region]);
        }
    }

    int count() {
        return sites.length;
    }

    /** The first shard of each region, and then the number of shards. */
    int[] firstShards() {
        int[] firsts = new int[count() + 1];
        for (int region = 0; region < count(); region++) {
            firsts[region + 1] = firsts[region] + cuts[region].length + 1;
        }
        return firsts;
    }

    int shardCount() {
        return firstShards()[count()];
    }

    int regionOf(int shard) {
        int found = Arrays.binarySearch(firstShards(), shard);
        return found >= 0 ? found : -found - 2;
    }

    /** Adding 0.0 turns -0.0 into it. */
    int rangeOf(int region, double time) {
        int found = Arrays.binarySearch(cuts[region], time + 0.0);
        return found >= 0 ? found : -found - 1;
    }

    /** The shard of each point, which begins with its time and its place. */
    int[] route(Points points) {
        int[] firsts = firstShards();
        Points places = new Metric(stretches).stretch(FieldModel.placesOf(points, stretches.length));
        return IntStream.range(0, points.count())
                .map(point -> {
                    int region = tree.leafOf(places, point);
                    return firsts[region] + rangeOf(region, points.get(point, StateSpaceModel.TIME));
                })
                .toArray();
    }
}
