package io.copse.kernels.tree;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The posterior covariance among queries. They join the trie as rows of negligible weight. The posterior is still a
 * Markov chain down the trie, so two leaves covary as their last common ancestor varies, times the gain of each edge
 * between.
 */
final class TreeCovariance {
    /** A query counts as a row whose noise variance is this many times the prior variance. */
    private static final double QUERY_NOISE = 1e12;

    private TreeCovariance() {}

    static Matrix of(Rows rows, BitGrid grid, TreeKernel kernel, double priorVariance, Points queries) {
        double[] weights = Vectors.filled(queries.count(), kernel.noiseVariance() / (QUERY_NOISE * priorVariance));
        Rows all = Rows.concat(List.of(rows, new Rows(queries, new double[weights.length], weights)));
        Keys keys = grid.keys(all.points());
        Trie trie = new Trie(keys, all.labels(), all.weights());
        trie.condition(kernel, new double[kernel.logs().length]);

        int[] leafOf = new int[queries.count()];
        Arrays.setAll(leafOf, query -> leafOf(trie, keys, rows.count() + query));
        int[][] queriesBelow = Indices.group(leafOf, trie.root() + 1);
        double[] gains = Vectors.filled(queries.count(), 1);
        Matrix covariance = Matrix.zeros(queries.count(), queries.count());
        for (int leaf = 0; leaf < trie.leaves; leaf++) {
            link(queriesBelow[leaf], queriesBelow[leaf], gains, variance(trie, leaf), covariance);
        }
        for (int branch = trie.leaves; branch <= trie.root(); branch++) {
            int[] left = climb(trie, branch, 0, queriesBelow, gains);
            int[] right = climb(trie, branch, 1, queriesBelow, gains);
            link(left, right, gains, variance(trie, branch), covariance);
            queriesBelow[branch] = left.length == 0 ? right : right.length == 0 ? left : concat(left, right);
        }
        return covariance;
    }

    private static int leafOf(Trie trie, Keys keys, int key) {
        int node = trie.root();
        while (node >= trie.leaves) {
            node = trie.child(node, keys.bit(key, trie.order[trie.rank[node]]));
        }
        return node;
    }

    /** Returns the queries below one child, after multiplying their gains by how closely it follows the branch. */
    private static int[] climb(Trie trie, int branch, int side, int[][] queriesBelow, double[] gains) {
        int child = trie.child(branch, side);
        double edge = trie.heights[trie.rank[branch]] - trie.heights[trie.rank[child]];
        for (int query : queriesBelow[child]) {
            gains[query] *= trie.upVariance[child] / (trie.upVariance[child] + edge);
        }
        return queriesBelow[child];
    }

    private static void link(int[] some, int[] others, double[] gains, double variance, Matrix covariance) {
        for (int one : some) {
            for (int other : others) {
                covariance.set(one, other, gains[one] * gains[other] * variance);
                covariance.set(other, one, gains[one] * gains[other] * variance);
            }
        }
    }

    private static double variance(Trie trie, int node) {
        return trie.upVariance[node] / (trie.upVariance[node] + trie.downVariance[node]) * trie.downVariance[node];
    }

    private static int[] concat(int[] first, int[] second) {
        return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
}
