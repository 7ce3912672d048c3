package io.copse.kernels.tree;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.SideBySide;
import io.copse.kernels.gp.TrainedExpert;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** One member of an ensemble, just learned: it prunes its {@link Trie} to a {@link FlatTree}, and leaves rows out of that. */
public final class TreeFit implements TrainedExpert {
    /** An error in a variance costs less than one in a mean, so the tolerance for it is so many times wider. */
    private static final double HEIGHT_TOLERANCE = 6;

    private final Rows rows;
    private final BitGrid grid;
    private final TreeKernel kernel;
    private final IntPredicate learnedFrom;
    private final boolean pruned;
    private final Trie trie;
    private final int[] leafOfRow;
    private final int[] parents;

    /** For each node, the one that stands for it: itself, or the top of the subtree that was cut. */
    private final int[] keptAs;

    private final FlatTree.Nodes nodes;

    /**
     * @param tolerance a subtree is cut if its leaves' means vary by less than this share of the variance of a new row there, and its prior variance is small too. At 0 no nodes are saved, and a {@link TreeExpert} is rebuilt to answer.
     */
    TreeFit(Rows rows, BitGrid grid, Keys keys, TreeKernel kernel, IntPredicate learnedFrom, double tolerance) {
        this.rows = rows;
        this.grid = grid;
        this.kernel = kernel;
        this.learnedFrom = learnedFrom;
        pruned = tolerance > 0;
        trie = new Trie(keys, rows.labels(), rows.weights());
        double lossPerRow = trie.condition(kernel, new double[kernel.logs().length]) / rows.count();
        leafOfRow = new int[rows.count()];
        for (int position = 0, leaf = 0; position < leafOfRow.length; position++) {
            leafOfRow[trie.sorter.keyAt(position)] = leaf;
            leaf += position == trie.leafPosition[leaf] ? 1 : 0;
        }
        parents = new int[trie.root() + 1];
        keptAs = Indices.range(trie.root() + 1);
        boolean[] flat = findFlat(tolerance);
        for (int branch = trie.root(); branch >= trie.leaves; branch--) {
            for (int side = 0; side < 2; side++) {
                int child = trie.child(branch, side);
                parents[child] = branch;
                keptAs[child] = flat[keptAs[branch]] ? keptAs[branch] : child;
            }
        }
        nodes = inOrder(lossPerRow);
    }

    /**
     * Learns a rotation, draws a grid, and learns a bit order on it. Several outputs share the order, which is learned from a mixture of them.
     *
     * @param learnedFrom the rows, by position, that have a say in the bit order, and that it therefore flatters. With
     *     none, all rows have a say.
     */
    public static TrainedExpert of(
            Rows rows, Digits digits, boolean withSlope, long seed, IntPredicate learnedFrom, double tolerance) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] chosen = IntStream.range(0, rows.count()).filter(learnedFrom).toArray();
        int[] some = chosen.length == 0 ? Indices.range(rows.count()) : chosen;
        int[] learners = Indices.select(some, Indices.sample(some.length, TreeLearner.LEARNING_ROWS, random));
        Rows mixed = rows.mixed(random).select(learners);
        Rotation rotation =
                digits.rotated().length == 0 ? Rotation.NONE : Rotation.learn(mixed, digits.rotated(), withSlope);
        BitGrid grid = BitGrid.random(rows.points(), digits, rotation, random);
        Keys keys = grid.keys(rows.points());
        TreeKernel kernel = TreeLearner.learn(mixed, grid, keys.select(learners), random);
        return SideBySide.fit(rows, output -> new TreeFit(output, grid, keys, kernel, learnedFrom, tolerance));
    }

    @Override
    public LatentEstimate estimate(Points queries) {
        return new FlatTree(rows.points(), grid, kernel, nodes).estimate(queries);
    }

    @Override
    public LatentEstimate leaveOneOut(int[] leftOut) {
        Posterior posterior = Posterior.zeros(leftOut.length);
        Arrays.fill(posterior.priorVariance(), trie.top);
        for (int query = 0; query < leftOut.length; query++) {
            leaveOut(leftOut[query], posterior, query);
        }
        return LatentEstimate.of(posterior, kernel.noiseVariance(), nodes.lossPerRow());
    }

    @Override
    public boolean learnedFrom(int row) {
        return learnedFrom.test(row);
    }

    @Override
    public void write(BinaryWriter out) {
        grid.write(out);
        kernel.write(out);
        if (pruned) {
            nodes.write(out);
        }
    }

    /** Sends what is left of the row's leaf up to the node that stands for it. */
    private void leaveOut(int row, Posterior into, int query) {
        int node = leafOfRow[row];
        double othersWeight = trie.leafWeight[node] - rows.weights()[row];
        double precision = othersWeight > 0 ? othersWeight / kernel.noiseVariance() : 0;
        double naturalMean = othersWeight > 0
                ? (trie.leafWeight[node] * trie.upMean[node] - rows.weights()[row] * rows.labels()[row])
                        / kernel.noiseVariance()
                : 0;
        for (; node != keptAs[node]; node = parents[node]) {
            int parent = parents[node];
            int sibling = trie.child(parent, 0) + trie.child(parent, 1) - node;
            double passed = 1 / (1 + precision * (heightOf(parent) - heightOf(node)));
            double siblingPrecision = 1 / (trie.upVariance[sibling] + heightOf(parent) - heightOf(sibling));
            precision = passed * precision + siblingPrecision;
            naturalMean = passed * naturalMean + siblingPrecision * trie.upMean[sibling];
        }
        double passed = 1 / (1 + precision * trie.downVariance[node]);
        into.mean()[query] = passed * (trie.downMean[node] + trie.downVariance[node] * naturalMean);
        into.variance()[query] = passed * trie.downVariance[node] + heightOf(node);
    }

    private boolean[] findFlat(double tolerance) {
        boolean[] flat = new boolean[trie.root() + 1];
        double[] counts = new double[flat.length];
        double[] sums = new double[flat.length];
        double[] squares = new double[flat.length];
        for (int node = 0; node < flat.length; node++) {
            double mean = meanOf(node);
            if (node < trie.leaves) {
                counts[node] = 1;
                sums[node] = mean;
                squares[node] = mean * mean;
                continue;
            }
            int left = trie.child(node, 0);
            int right = trie.child(node, 1);
            counts[node] = counts[left] + counts[right];
            sums[node] = sums[left] + sums[right];
            squares[node] = squares[left] + squares[right];
            double change = (squares[node] - 2 * mean * sums[node]) / counts[node] + mean * mean;
            double allowed = tolerance * (kernel.noiseVariance() + varianceOf(node) + heightOf(node));
            flat[node] = trie.rank[node] >= FlatTree.DEEPEST
                    || (change < allowed && heightOf(node) < HEIGHT_TOLERANCE * allowed);
        }
        return flat;
    }

    private FlatTree.Nodes inOrder(double lossPerRow) {
        // The branch between two neighbouring leaves is the one whose upper side starts at the second.
        int[] firstLeaf = Indices.range(trie.root() + 1);
        int[] branchBefore = new int[trie.leaves];
        for (int branch = trie.leaves; branch <= trie.root(); branch++) {
            firstLeaf[branch] = firstLeaf[trie.child(branch, 0)];
            branchBefore[firstLeaf[trie.child(branch, 1)]] = branch;
        }
        int[] starts = IntStream.range(0, trie.leaves)
                .filter(leaf -> firstLeaf[keptAs[leaf]] == leaf)
                .toArray();
        int[] leafRows = new int[starts.length];
        int[] packed = new int[2 * starts.length - 1];
        float[] means = new float[packed.length];
        for (int position = 0; position < packed.length; position++) {
            int leaf = starts[(position + 1) / 2];
            int node = position % 2 == 0 ? keptAs[leaf] : branchBefore[leaf];
            leafRows[(position + 1) / 2] = trie.sorter.keyAt(trie.leafPosition[leaf]);
            packed[position] = FlatTree.Nodes.pack(Math.min(FlatTree.DEEPEST, trie.rank[node]), varianceOf(node));
            means[position] = (float) meanOf(node);
        }
        return new FlatTree.Nodes(leafRows, packed, means, lossPerRow);
    }

    private double heightOf(int node) {
        return trie.heights[trie.rank[node]];
    }

    private double meanOf(int node) {
        return trie.upMean[node] + shareFromAbove(node) * (trie.downMean[node] - trie.upMean[node]);
    }

    private double varianceOf(int node) {
        return shareFromAbove(node) * trie.downVariance[node];
    }

    private double shareFromAbove(int node) {
        return trie.upVariance[node] / (trie.upVariance[node] + trie.downVariance[node]);
    }
}
