package io.copse.kernels.tree;

import io.copse.kernels.data.Rows;
import java.util.SplittableRandom;

/**
 * What one learned tree says about each feature.
 *
 * @param cuts how many of its bits come early in the order, before the rows are split into small groups
 * @param explained the weighted sum of squares by which its splits move the posterior mean
 */
public record FeatureUse(int[] cuts, double[] explained) {
    private static final int ROWS_PER_GROUP = 8;

    public static FeatureUse learn(Rows outputs, int[] bits, SplittableRandom random) {
        Rows rows = outputs.mixed(random);
        BitGrid grid = BitGrid.random(rows.points(), Digits.ofFeatures(bits), Rotation.NONE, random);
        Keys keys = grid.keys(rows.points());
        TreeKernel kernel = TreeLearner.learn(rows, grid, keys, random);
        Trie trie = new Trie(keys, rows.labels(), rows.weights());
        trie.condition(kernel, new double[kernel.logs().length]);

        int[] featureOfBit = grid.featureOfEachBit();
        int[] splitsAtRank = new int[grid.totalBits()];
        double[] explained = new double[bits.length];
        double[] weight = new double[trie.root() + 1];
        double[] fitted = new double[trie.root() + 1];
        for (int leaf = 0; leaf < trie.leaves; leaf++) {
            double ownShare = trie.downVariance[leaf] / (trie.downVariance[leaf] + trie.upVariance[leaf]);
            weight[leaf] = trie.leafWeight[leaf];
            fitted[leaf] = trie.downMean[leaf] + ownShare * (trie.upMean[leaf] - trie.downMean[leaf]);
        }
        for (int branch = trie.leaves; branch <= trie.root(); branch++) {
            int left = trie.child(branch, 0);
            int right = trie.child(branch, 1);
            double gap = fitted[right] - fitted[left];
            weight[branch] = weight[left] + weight[right];
            fitted[branch] = fitted[left] + gap * weight[right] / weight[branch];
            explained[featureOfBit[trie.order[trie.rank[branch]]]] +=
                    gap * gap * weight[left] * weight[right] / weight[branch];
            splitsAtRank[trie.rank[branch]]++;
        }
        int[] cuts = new int[bits.length];
        for (int rank = 0, groups = 1; groups < Math.min(trie.leaves, rows.count() / ROWS_PER_GROUP); rank++) {
            groups += splitsAtRank[rank];
            cuts[featureOfBit[trie.order[rank]]] += splitsAtRank[rank] > 0 ? 1 : 0;
        }
        return new FeatureUse(cuts, explained);
    }
}
