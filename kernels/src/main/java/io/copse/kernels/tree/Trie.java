package io.copse.kernels.tree;

/**
 * The binary-tree GP of Cohen, Daulton and Osborne, "Linear-Time Gaussian Processes Using Binary Tree Kernels" (2022).
 *
 * <p>We depart from the paper's sums of sparse rank-one matrices. The same GP is a random walk down the compressed trie
 * of the keys, in which an edge's variance is the drop in height along it. One pass up and one down then give the
 * likelihood, its gradient, leave-one-out and everything a later query needs, in O(n). We also learn the scale, the
 * noise and a constant mean.
 *
 * <p>Leaves are numbered from 0 in key order; branches follow, children before parents, so the root is last. One
 * instance serves many kernels in turn, reusing its arrays.
 */
public final class Trie {
    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    /** A running product is folded into a logarithm only when it leaves this range, as logarithms are slow. */
    private static final double PRODUCT_RANGE = 1e200;

    private final double[] labels;
    private final double[] weights;
    private final boolean unweighted;
    private final double sumOfLogWeights;
    final KeySorter sorter;

    /** The rank of the bit that each node splits on; for a leaf, the number of bits. */
    final int[] rank;

    /** Branch {@code b}, counted from the first branch, has children {@code 2b} and {@code 2b + 1} of this array. */
    final int[] children;

    /** Where the sorter put one of each leaf's rows, and the sum of their weights. */
    final int[] leafPosition;

    final double[] leafWeight;

    /** What the rows below a node say about its value. */
    final double[] upMean;

    final double[] upVariance;

    /** What all other rows say about it. */
    final double[] downMean;

    final double[] downVariance;

    int leaves;
    int[] order = {};
    double[] heights = {};
    double top;

    private double withinLeafSquares;
    private double loss;
    private double product;

    /** At least one row. */
    public Trie(Keys keys, double[] labels, double[] weights) {
        int rows = labels.length;
        this.labels = labels;
        this.weights = weights;
        boolean allOnes = true;
        double logs = 0;
        for (double weight : weights) {
            if (weight != 1) {
                allOnes = false;
                logs += Math.log(weight);
            }
        }
        unweighted = allOnes;
        sumOfLogWeights = logs;
        sorter = new KeySorter(keys);
        rank = new int[2 * rows];
        children = new int[2 * rows];
        leafPosition = new int[rows];
        leafWeight = new double[rows];
        upMean = new double[2 * rows];
        upVariance = new double[2 * rows];
        downMean = new double[2 * rows];
        downVariance = new double[2 * rows];
    }

    /**
     * Conditions on the rows under the given kernel.
     *
     * @param gradient receives the result's derivative with respect to each of {@link TreeKernel#logs()}
     * @return the negative log marginal likelihood
     */
    public double condition(TreeKernel kernel, double[] gradient) {
        order = kernel.order();
        heights = kernel.heights(order);
        top = heights[0] + kernel.constantVariance();
        double noise = kernel.noiseVariance();
        sorter.sort(order);
        loss = 0;
        product = 1;
        gatherLeaves(noise);
        passUp();
        passDown(kernel, gradient);
        int rows = labels.length;
        double withinLeaves = (rows - leaves) * Math.log(noise) + withinLeafSquares / noise - sumOfLogWeights;
        return (loss + Math.log(product) + withinLeaves + rows * LOG_TWO_PI) / 2;
    }

    int root() {
        return 2 * leaves - 2;
    }

    int child(int branch, int side) {
        return children[2 * (branch - leaves) + side];
    }

    /** Merges rows with equal keys. Until the pass up, a leaf's rank is where it parts from the next leaf. */
    private void gatherLeaves(double noise) {
        int rows = labels.length;
        // A loop of its own lets the processor overlap the cache misses.
        double[] sortedLabels = downMean;
        for (int position = 0; position < rows; position++) {
            sortedLabels[position] = labels[sorter.keyAt(position)];
        }
        int leaf = 0;
        double squares = 0;
        for (int position = 0; position < rows; position++, leaf++) {
            double weight = weightAt(position);
            double mean = sortedLabels[position];
            while (sorter.splitRankAfter(position) == order.length) {
                double added = weightAt(++position);
                double deviation = sortedLabels[position] - mean;
                weight += added;
                mean += deviation * added / weight;
                squares += added * deviation * (sortedLabels[position] - mean);
            }
            leafPosition[leaf] = position;
            leafWeight[leaf] = weight;
            upMean[leaf] = mean;
            upVariance[leaf] = noise / weight;
            rank[leaf] = sorter.splitRankAfter(position);
            addLogOf(weight);
        }
        leaves = leaf;
        withinLeafSquares = squares;
    }

    private double weightAt(int position) {
        return unweighted ? 1 : weights[sorter.keyAt(position)];
    }

    /** Builds the branches from the ranks at which neighbouring leaves part, merging messages on the way. */
    private void passUp() {
        int[] waitingNodes = new int[order.length + 1];
        int[] waitingRanks = new int[order.length + 1];
        waitingRanks[0] = Integer.MIN_VALUE;
        int waiting = 0;
        int branch = leaves;
        for (int leaf = 0; leaf < leaves; leaf++) {
            int splitRank = rank[leaf];
            rank[leaf] = order.length;
            int node = leaf;
            for (; waitingRanks[waiting] > splitRank; waiting--) {
                merge(branch, waitingRanks[waiting], waitingNodes[waiting], node);
                node = branch++;
            }
            if (splitRank >= 0) {
                waitingNodes[++waiting] = node;
                waitingRanks[waiting] = splitRank;
            }
        }
        int root = root();
        downMean[root] = 0;
        downVariance[root] = top - heights[rank[root]];
        double variance = upVariance[root] + downVariance[root];
        loss += upMean[root] * upMean[root] / variance;
        addLogOf(variance);
    }

    private void merge(int branch, int splitRank, int left, int right) {
        double height = heights[splitRank];
        double leftVariance = upVariance[left] + (height - heights[rank[left]]);
        double rightVariance = upVariance[right] + (height - heights[rank[right]]);
        double gapVariance = leftVariance + rightVariance;
        double gapPrecision = 1 / gapVariance;
        double gap = upMean[right] - upMean[left];
        rank[branch] = splitRank;
        children[2 * (branch - leaves)] = left;
        children[2 * (branch - leaves) + 1] = right;
        upMean[branch] = upMean[left] + gap * leftVariance * gapPrecision;
        upVariance[branch] = leftVariance * rightVariance * gapPrecision;
        loss += gap * gap * gapPrecision;
        addLogOf(gapVariance);
    }

    /** A height lengthens the edges below the nodes that have it and shortens those above them. */
    private void passDown(TreeKernel kernel, double[] gradient) {
        int bits = order.length;
        double[] byRank = new double[bits + 1];
        double byTop = edgeSlope(root());
        byRank[rank[root()]] -= byTop;
        for (int branch = root(); branch >= leaves; branch--) {
            int left = child(branch, 0);
            int right = child(branch, 1);
            double leftEdge = heights[rank[branch]] - heights[rank[left]];
            double rightEdge = heights[rank[branch]] - heights[rank[right]];
            sendDown(branch, left, leftEdge, right, rightEdge);
            sendDown(branch, right, rightEdge, left, leftEdge);
            double leftSlope = edgeSlope(left);
            double rightSlope = edgeSlope(right);
            byRank[rank[branch]] += leftSlope + rightSlope;
            byRank[rank[left]] -= leftSlope;
            byRank[rank[right]] -= rightSlope;
        }
        byRank[0] += byTop;
        for (int at = 0; at < bits; at++) {
            gradient[order[at]] = byRank[at] * heights[at];
        }
        gradient[bits] = byTop * kernel.constantVariance();
        double byLogNoise = (labels.length - leaves - withinLeafSquares / kernel.noiseVariance()) / 2;
        for (int leaf = 0; leaf < leaves; leaf++) {
            byLogNoise += edgeSlope(leaf) * upVariance[leaf];
        }
        gradient[bits + 1] = byLogNoise;
    }

    private void sendDown(int parent, int child, double edge, int sibling, double siblingEdge) {
        double siblingVariance = upVariance[sibling] + siblingEdge;
        double siblingShare = downVariance[parent] / (downVariance[parent] + siblingVariance);
        downMean[child] = downMean[parent] + siblingShare * (upMean[sibling] - downMean[parent]);
        downVariance[child] = siblingShare * siblingVariance + edge;
    }

    /** The derivative of the loss with respect to the variance of the edge above a node. */
    private double edgeSlope(int node) {
        double precision = 1 / (upVariance[node] + downVariance[node]);
        double scaledResidual = (upMean[node] - downMean[node]) * precision;
        return (precision - scaledResidual * scaledResidual) / 2;
    }

    private void addLogOf(double factor) {
        product *= factor;
        if (product > PRODUCT_RANGE || product < 1 / PRODUCT_RANGE) {
            loss += Math.log(product);
            product = 1;
        }
    }
}
