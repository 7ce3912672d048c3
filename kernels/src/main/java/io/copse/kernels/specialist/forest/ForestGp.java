package io.copse.kernels.specialist.forest;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.linalg.Triangle;
import java.io.Serializable;
import java.util.Arrays;

/** The posterior for one forest and noise variance: the function is the sum of a point's leaves, which are Gaussian. */
record ForestGp(Forest forest, double noise, double[] leafMeans, double[] leafCovariance) implements Serializable {
    /** The chain's present state. */
    static ForestGp of(Chain chain) {
        LeafSpace space = chain.space();
        return new ForestGp(
                Forest.of(chain.roots(), space),
                space.noise(),
                space.leafMeans(),
                space.leafCovariance().values());
    }

    static ForestGp read(BinaryReader in, int dimensions) {
        double noise = in.readDouble();
        double[] means = in.readDoubles();
        double[] covariance = in.readDoubles(Triangle.start(means.length));
        return new ForestGp(Forest.read(in, dimensions, means.length), noise, means, covariance);
    }

    void write(BinaryWriter out) {
        out.writeDouble(noise);
        out.writeDoubles(leafMeans);
        out.writeDoubles(leafCovariance);
        forest.write(out);
    }

    Posterior predict(Points queries) {
        Posterior posterior = Posterior.zeros(queries.count());
        Arrays.fill(posterior.priorVariance(), 1);
        int[] previous = {};
        for (int query = 0; query < queries.count(); query++) {
            int[] reached = forest.leavesOf(queries, query);
            // A search asks about runs of points that differ in one feature, and so often in no leaf.
            if (Arrays.equals(reached, previous)) {
                posterior.mean()[query] = posterior.mean()[query - 1];
                posterior.variance()[query] = posterior.variance()[query - 1];
                continue;
            }
            previous = reached;
            int[] leaves = reached.clone();
            Arrays.sort(leaves);
            double variance = 0;
            for (int j = 0; j < leaves.length; j++) {
                int start = Triangle.start(leaves[j]);
                double withEarlier = 0;
                for (int i = 0; i < j; i++) {
                    withEarlier += leafCovariance[start + leaves[i]];
                }
                variance += 2 * withEarlier + leafCovariance[start + leaves[j]];
                posterior.mean()[query] += leafMeans[leaves[j]];
            }
            posterior.variance()[query] = Math.max(0, variance);
        }
        return posterior;
    }

    /** The posterior after one more row at this one point, whose label is the predicted one. */
    ForestGp awaiting(Points point) {
        int[] reached = forest.leavesOf(point, 0);
        double[] withPoint = new double[leafMeans.length];
        for (int leaf = 0; leaf < withPoint.length; leaf++) {
            for (int other : reached) {
                withPoint[leaf] += leafCovariance[Triangle.start(Math.max(leaf, other)) + Math.min(leaf, other)];
            }
        }
        double variance =
                noise + Arrays.stream(Indices.select(withPoint, reached)).sum();
        double[] shrunk = leafCovariance.clone();
        for (int j = 0; j < withPoint.length; j++) {
            for (int i = 0; i <= j; i++) {
                shrunk[Triangle.start(j) + i] -= withPoint[i] * withPoint[j] / variance;
            }
        }
        return new ForestGp(forest, noise, leafMeans, shrunk);
    }
}
