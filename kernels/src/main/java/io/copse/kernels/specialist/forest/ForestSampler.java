package io.copse.kernels.specialist.forest;

import io.copse.kernels.data.Rows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Draws forest kernels from their posterior: Boyne, Folch, Lee, Shafei and Misener, "BARK: A Fully Bayesian Tree Kernel
 * for Black-box Optimization". The priors of the trees' shapes and of the noise are the paper's. We depart from it in
 * working with leaves instead of rows ({@link LeafSpace}), in drawing the noise by a Gibbs step, and in placing half of
 * the thresholds by rank ({@link RulePrior}).
 */
public final class ForestSampler implements Serializable {
    /** Levels are numbered below this. A query may use this number for a level that training did not see. */
    public static final int UNKNOWN_LEVEL = Integer.SIZE - 1;

    private static final long serialVersionUID = 1L;

    private final DistinctInputs sites;
    private final RulePrior rules;
    private final ForestOptions options;

    /**
     * @param rows with finite features and standardised labels
     * @param firstCategory the columns from this one on hold level numbers, and are cut into any two sets of levels
     */
    public ForestSampler(Rows rows, int firstCategory, ForestOptions options) {
        sites = DistinctInputs.of(rows);
        rules = RulePrior.of(rows.points(), firstCategory);
        this.options = options;
    }

    /** The number of rows that differ in their features, which is what the cost of a chain grows with. */
    public int distinctRows() {
        return sites.count();
    }

    public ForestMixture runChain(long seed) {
        Chain chain = new Chain(sites, rules, options.trees(), seed);
        int spacing = options.sweeps() / 2 / options.draws();
        List<ForestGp> draws = new ArrayList<>();
        double[] relevance = new double[sites.columns().length];
        for (int remaining = options.sweeps() - 1; remaining >= 0; remaining--) {
            chain.sweep();
            if (remaining % spacing == 0 && remaining / spacing < options.draws()) {
                ForestGp draw = ForestGp.of(chain);
                draws.add(draw);
                chain.roots().forEach(root -> credit(root, chain.space(), draw.leafMeans(), relevance));
            }
        }
        return new ForestMixture(draws, relevance);
    }

    /** The rows under a node: their weight, and the mean of the tree's values for them. */
    private record Group(double weight, double mean) {}

    /** Credits the column of each cut with the sum of squares between its two sides. */
    private static Group credit(ForestNode node, LeafSpace space, double[] leafMeans, double[] relevance) {
        if (node.isLeaf()) {
            return new Group(Math.max(0, space.weightOf(node.slot)), leafMeans[space.positionOf(node.slot)]);
        }
        Group left = credit(node.fork().left(), space, leafMeans, relevance);
        Group right = credit(node.fork().right(), space, leafMeans, relevance);
        double weight = left.weight + right.weight;
        double rightShare = weight > 0 ? right.weight / weight : 0;
        double gap = right.mean - left.mean;
        relevance[node.fork().rule().column()] += left.weight * rightShare * gap * gap;
        return new Group(weight, left.mean + rightShare * gap);
    }
}
