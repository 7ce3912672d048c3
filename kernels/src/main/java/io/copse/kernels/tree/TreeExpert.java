package io.copse.kernels.tree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The exact posterior of a {@link Trie}, rebuilt from its rows. Most queries go to a {@link FlatTree} instead. */
public final class TreeExpert implements Expert {
    /** Per node: the mean and variance from below, then those from above. They are read together. */
    private static final int MESSAGE_FIELDS = 4;

    /** Per node: its rank, its parent's rank (-1 for the root), and its parent. */
    private static final int LINK_FIELDS = 3;

    private final Rows rows;
    private final BitGrid grid;
    private final TreeKernel kernel;

    private final double lossPerRow;
    private final double top;
    private final double[] heights;
    private final LeafIndex index;
    private final double[] leafWeight;
    private final int[] links;
    private final double[] messages;

    TreeExpert(Rows rows, BitGrid grid, Keys keys, TreeKernel kernel) {
        this.rows = rows;
        this.grid = grid;
        this.kernel = kernel;
        Trie trie = new Trie(keys, rows.labels(), rows.weights());
        lossPerRow = trie.condition(kernel, new double[kernel.logs().length]) / rows.count();
        top = trie.top;
        heights = trie.heights;
        index = new LeafIndex(
                keys.select(IntStream.range(0, trie.leaves)
                        .map(leaf -> trie.sorter.keyAt(trie.leafPosition[leaf]))
                        .toArray()),
                trie.order);
        leafWeight = Arrays.copyOf(trie.leafWeight, trie.leaves);
        links = new int[LINK_FIELDS * (trie.root() + 1)];
        messages = new double[MESSAGE_FIELDS * (trie.root() + 1)];
        for (int node = 0; node <= trie.root(); node++) {
            links[LINK_FIELDS * node] = trie.rank[node];
            messages[MESSAGE_FIELDS * node] = trie.upMean[node];
            messages[MESSAGE_FIELDS * node + 1] = trie.upVariance[node];
            messages[MESSAGE_FIELDS * node + 2] = trie.downMean[node];
            messages[MESSAGE_FIELDS * node + 3] = trie.downVariance[node];
        }
        links[LINK_FIELDS * trie.root() + 1] = -1;
        for (int branch = trie.leaves; branch <= trie.root(); branch++) {
            for (int side = 0; side < 2; side++) {
                links[LINK_FIELDS * trie.child(branch, side) + 1] = trie.rank[branch];
                links[LINK_FIELDS * trie.child(branch, side) + 2] = branch;
            }
        }
    }

    @Override
    public Posterior predict(Points queries) {
        Posterior posterior = Posterior.zeros(queries.count());
        Arrays.fill(posterior.priorVariance(), top);
        LeafIndex.Exits exits = index.locate(grid.keys(queries));
        int[] nodes = exits.leaves();

        for (int query = 0; query < nodes.length; query++) {
            while (exits.ranks()[query] < links[LINK_FIELDS * nodes[query] + 1]) {
                nodes[query] = links[LINK_FIELDS * nodes[query] + 2];
            }
            int at = MESSAGE_FIELDS * nodes[query];
            double exitHeight = heights[exits.ranks()[query]];
            double climb = exitHeight - heights[links[LINK_FIELDS * nodes[query]]];
            double fromAbove = Math.max(0, messages[at + 3] - climb);
            combine(messages[at], messages[at + 1] + climb, messages[at + 2], fromAbove, posterior, query);
            posterior.variance()[query] += exitHeight;
        }
        return posterior;
    }

    @Override
    public Optional<Matrix> covariance(Points queries) {
        return Optional.of(TreeCovariance.of(rows, grid, kernel, top, queries));
    }

    @Override
    public Posterior leaveOneOut(int[] leftOut) {
        Posterior posterior = Posterior.zeros(leftOut.length);
        Arrays.fill(posterior.priorVariance(), top);
        double noise = noiseVariance();
        int[] leaves = index.locate(grid.keys(rows.points().select(leftOut))).leaves();
        for (int query = 0; query < leaves.length; query++) {
            int at = MESSAGE_FIELDS * leaves[query];
            double weight = rows.weights()[leftOut[query]];
            double othersWeight = leafWeight[leaves[query]] - weight;
            if (othersWeight > 0) {
                double othersMean =
                        messages[at] + (messages[at] - rows.labels()[leftOut[query]]) * weight / othersWeight;
                combine(othersMean, noise / othersWeight, messages[at + 2], messages[at + 3], posterior, query);
            } else {
                posterior.mean()[query] = messages[at + 2];
                posterior.variance()[query] = messages[at + 3];
            }
        }
        return posterior;
    }

    @Override
    public double noiseVariance() {
        return kernel.noiseVariance();
    }

    @Override
    public double lossPerRow() {
        return lossPerRow;
    }

    @Override
    public void write(BinaryWriter out) {
        grid.write(out);
        kernel.write(out);
    }

    /** The product of two Gaussian beliefs. */
    private static void combine(
            double mean, double variance, double otherMean, double otherVariance, Posterior into, int query) {
        double otherShare = variance / (variance + otherVariance);
        into.mean()[query] = mean + otherShare * (otherMean - mean);
        into.variance()[query] = otherShare * otherVariance;
    }

    public static TreeExpert read(Rows rows, Digits digits, BinaryReader in) {
        BitGrid grid = BitGrid.read(digits, in);
        return new TreeExpert(rows, grid, grid.keys(rows.points()), TreeKernel.read(grid.totalBits(), in));
    }
}
