package io.copse.kernels.specialist.forest;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;

/** One Markov chain over forests and the noise variance, with the leaves' values integrated out. */
final class Chain {
    /** A node at depth d splits with prior probability {@code ROOT_SPLITS / (1 + d)^2}. */
    private static final double ROOT_SPLITS = 0.95;

    /** The noise prior counts as this many rows. */
    private static final double NOISE_PRIOR_ROWS = 3;

    /** The squared error of those rows: it gives the noise a 90% chance to be less than the labels' variance, 1. */
    private static final double NOISE_PRIOR_ERROR =
            new ChiSquaredDistribution(NOISE_PRIOR_ROWS).inverseCumulativeProbability(0.1);

    /** The share of proposals that grow. As many prune, which the acceptance ratios assume; the rest change a rule. */
    private static final double GROW_SHARE = 0.3;

    private final RulePrior rules;
    private final RandomGenerator random;
    private final ChiSquaredDistribution errorOverNoise;
    private final LeafSpace space;
    private final List<ForestNode> roots;
    private double gained;

    Chain(DistinctInputs sites, RulePrior rules, int trees, long seed) {
        this.rules = rules;
        random = new MersenneTwister(seed);
        errorOverNoise = new ChiSquaredDistribution(random, NOISE_PRIOR_ROWS + sites.rows());
        space = new LeafSpace(sites, trees, 1);
        roots = IntStream.range(0, trees)
                .mapToObj(tree -> ForestNode.root(Overlaps.rootSlot(tree)))
                .toList();
    }

    void sweep() {
        moveTrees();
        drawNoise();
    }

    /** One Metropolis-Hastings proposal for each tree. Returns how much the log likelihood rose. */
    double moveTrees() {
        gained = 0;
        for (int tree = 0; tree < roots.size(); tree++) {
            List<ForestNode> leaves = roots.get(tree).find(ForestNode::isLeaf);
            List<ForestNode> twigs = roots.get(tree).find(ForestNode::isTwig);
            double kind = random.nextDouble();
            if (kind < GROW_SHARE) {
                grow(tree, leaves, twigs);
            } else if (!twigs.isEmpty()) {
                if (kind < 2 * GROW_SHARE) {
                    prune(tree, leaves, twigs);
                } else {
                    change(tree, anyOf(twigs));
                }
            }
        }
        return gained;
    }

    List<ForestNode> roots() {
        return roots;
    }

    LeafSpace space() {
        return space;
    }

    /** Given the leaves' values the noise has a conjugate posterior, so this step needs no tuning and never fails. */
    private void drawNoise() {
        space.setNoise((NOISE_PRIOR_ERROR + space.drawSquaredError(random)) / errorOverNoise.sample());
    }

    private void grow(int tree, List<ForestNode> leaves, List<ForestNode> twigs) {
        ForestNode leaf = anyOf(leaves);
        int twigsAfter = twigs.size() + (twigs.stream().anyMatch(twig -> twig.isParentOf(leaf)) ? 0 : 1);
        split(tree, leaf, leaf.slot, leaf.slot, splitOdds(leaf) * leaves.size() / twigsAfter);
    }

    private void change(int tree, ForestNode twig) {
        split(tree, twig, twig.fork().left().slot, twig.fork().right().slot, 1);
    }

    private void split(int tree, ForestNode node, int first, int second, double odds) {
        Optional<SplitRule> rule = rules.draw(node, random);
        if (rule.isPresent()) {
            LeafSpace.Move move = space.propose(tree, first, second, rule.get());
            if (accepts(move, odds)) {
                int[] slots = space.accept(move);
                node.split(rule.get(), slots[0], slots[1]);
            }
        }
    }

    private void prune(int tree, List<ForestNode> leaves, List<ForestNode> twigs) {
        ForestNode twig = anyOf(twigs);
        LeafSpace.Move move =
                space.propose(tree, twig.fork().left().slot, twig.fork().right().slot, null);
        if (accepts(move, twigs.size() / (splitOdds(twig) * (leaves.size() - 1)))) {
            twig.becomeLeaf(space.accept(move)[0]);
        }
    }

    /** The odds are the ratio of priors times the ratio of proposals. */
    private boolean accepts(LeafSpace.Move move, double odds) {
        boolean accepted = Math.log(random.nextDouble()) < move.gain() + Math.log(odds);
        gained += accepted ? move.gain() : 0;
        return accepted;
    }

    /** The prior odds that a node has two leaves under it rather than none. */
    private static double splitOdds(ForestNode node) {
        int depth = node.path().size();
        double childStays = 1 - splitChance(depth + 1);
        return splitChance(depth) * childStays * childStays / (1 - splitChance(depth));
    }

    private static double splitChance(int depth) {
        return ROOT_SPLITS / ((1.0 + depth) * (1.0 + depth));
    }

    private ForestNode anyOf(List<ForestNode> nodes) {
        return nodes.get(random.nextInt(nodes.size()));
    }
}
