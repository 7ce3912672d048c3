package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.ArrayList;
import java.util.List;

/**
 * Sums Z(p, q) k(x, p) k(x, q) over all pairs of rows to within a given error (Moore and Russell, "Fast Gaussian Process
 * Posteriors with Product Trees"). The paper indexes pairs by a cover tree in a product metric. Here a node is a pair of
 * nodes of one KD-tree, whose two boxes bound the weights of any decreasing kernel. Immutable.
 */
final class ProductTree {
    private static final double[] NO_ENTRIES = {};

    private final CompactSystem system;
    private final PointTree tree;
    private final ProductNode root;

    /**
     * The pairs with a row under each of two nodes. Of two mirror images only one is kept, and counts twice.
     *
     * @param entries of a leaf: those of its first row, then of its second, and so on
     */
    private record ProductNode(
            int first,
            int second,
            long pairs,
            double sum,
            double absoluteSum,
            ProductNode[] children,
            double[] entries) {}

    ProductTree(CompactSystem system) {
        this.system = system;
        tree = system.tree;
        root = grow(PointTree.ROOT, PointTree.ROOT);
    }

    double sum(Points queries, int query, double allowedError) {
        Walk walk = new Walk(queries, query, allowedError);
        walk.visit(root, walk.greatestWeight(root));
        return walk.sum;
    }

    private ProductNode grow(int first, int second) {
        if (tree.isLeaf(first)) {
            return leaf(first, second);
        }
        List<ProductNode> children = new ArrayList<>();
        for (int left = 2 * first; left <= 2 * first + 1; left++) {
            for (int right = Math.max(left, 2 * second); right <= 2 * second + 1; right++) {
                // No query is within one radius of two rows that are two radii apart.
                if (tree.leastDistance(left, right) < 2 * system.kernel.radius()) {
                    children.add(grow(left, right));
                }
            }
        }
        return new ProductNode(
                first,
                second,
                children.stream().mapToLong(ProductNode::pairs).sum(),
                children.stream().mapToDouble(ProductNode::sum).sum(),
                children.stream().mapToDouble(ProductNode::absoluteSum).sum(),
                children.toArray(ProductNode[]::new),
                NO_ENTRIES);
    }

    private ProductNode leaf(int first, int second) {
        double[] entries = new double[tree.members(first).length * tree.members(second).length];
        double sum = 0;
        double absoluteSum = 0;
        int at = 0;
        for (int row : tree.members(first)) {
            for (int partner : tree.members(second)) {
                int pair = system.pairs.indexOf(row, partner);
                entries[at] = pair < 0 ? 0 : (first == second ? 1 : 2) * system.inverse[pair];
                sum += entries[at];
                absoluteSum += Math.abs(entries[at++]);
            }
        }
        return new ProductNode(first, second, entries.length, sum, absoluteSum, new ProductNode[0], entries);
    }

    /** One query's descent. Each node may spend its pairs' share of the error that is still allowed. */
    private final class Walk {
        private final Points queries;
        private final int query;
        private double sum;
        private double errorLeft;
        private long pairsLeft = root.pairs;

        Walk(Points queries, int query, double allowedError) {
            this.queries = queries;
            this.query = query;
            errorLeft = allowedError;
        }

        void visit(ProductNode node, double greatest) {
            double least = greatest == 0 ? 0 : leastWeight(node.first) * leastWeight(node.second);
            double error = (greatest - least) / 2 * node.absoluteSum;
            if (error == 0 || error * pairsLeft <= errorLeft * node.pairs) {
                sum += (greatest + least) / 2 * node.sum;
                errorLeft -= error;
                pairsLeft -= node.pairs;
            } else if (tree.isLeaf(node.first)) {
                sum += exactSum(node);
                pairsLeft -= node.pairs;
            } else {
                visitFarthestFirst(node.children);
            }
        }

        /** Far nodes spend little, which leaves more for the near ones. */
        private void visitFarthestFirst(ProductNode[] children) {
            double[] weights = new double[children.length];
            for (int child = 0; child < children.length; child++) {
                weights[child] = greatestWeight(children[child]);
            }
            for (int visited = 0; visited < children.length; visited++) {
                int farthest = 0;
                for (int child = 1; child < children.length; child++) {
                    farthest = weights[child] < weights[farthest] ? child : farthest;
                }
                visit(children[farthest], weights[farthest]);
                weights[farthest] = Double.POSITIVE_INFINITY;
            }
        }

        private double exactSum(ProductNode leaf) {
            int[] partners = tree.members(leaf.second);
            double[] weights = new double[partners.length];
            for (int i = 0; i < partners.length; i++) {
                weights[i] = system.local.at(tree.distance(partners[i], queries, query));
            }
            double total = 0;
            int start = 0;
            for (int row : tree.members(leaf.first)) {
                double weight = system.local.at(tree.distance(row, queries, query));
                for (int i = 0; weight > 0 && i < weights.length; i++) {
                    total += weight * leaf.entries[start + i] * weights[i];
                }
                start += weights.length;
            }
            return total;
        }

        double greatestWeight(ProductNode node) {
            double first = system.local.at(tree.leastDistance(node.first, queries, query));
            return first == 0 ? 0 : first * system.local.at(tree.leastDistance(node.second, queries, query));
        }

        private double leastWeight(int box) {
            return system.local.at(tree.greatestDistance(box, queries, query));
        }
    }
}
