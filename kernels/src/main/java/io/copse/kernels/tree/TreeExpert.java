package io.copse.kernels.tree;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Expert;
import io.copse.kernels.expert.Posterior;
import java.util.Arrays;

/** A conditioned {@link Trie}, cut down to what queries need. */
final class TreeExpert implements Expert {
    /** Per branch: the bit it splits on, then its two children. */
    private static final int BRANCH_FIELDS = 3;

    /** Per node: the mean and variance from below, then those from above. They are read together. */
    private static final int MESSAGE_FIELDS = 4;

    /** Queries that descend side by side, so that their cache misses overlap. */
    private static final int LANES = 16;

    private final Rows rows;
    private final Grid grid;
    private final TreeKernel kernel;
    private final double lossPerRow;
    private final double top;
    private final int leaves;
    private final Keys leafKeys;
    private final double[] leafWeight;
    private final int[] branches;
    private final double[] messages;
    private final double[] heightOfBit;

    TreeExpert(Rows rows, Grid grid, Keys keys, TreeKernel kernel) {
        this.rows = rows;
        this.grid = grid;
        this.kernel = kernel;
        Trie trie = new Trie(keys, rows.labels(), rows.weights());
        lossPerRow = trie.condition(kernel, new double[kernel.logs().length]) / rows.count();
        top = trie.top;
        leaves = trie.leaves;
        leafKeys = keys.select(Arrays.copyOf(trie.leafRow, leaves));
        leafWeight = Arrays.copyOf(trie.leafWeight, leaves);
        heightOfBit = new double[kernel.bits()];
        for (int rank = 0; rank < heightOfBit.length; rank++) {
            heightOfBit[trie.order[rank]] = trie.heights[rank];
        }
        branches = new int[BRANCH_FIELDS * (leaves - 1)];
        for (int branch = leaves; branch <= trie.root(); branch++) {
            int at = BRANCH_FIELDS * (branch - leaves);
            branches[at] = trie.order[trie.rank[branch]];
            branches[at + 1] = trie.child(branch, 0);
            branches[at + 2] = trie.child(branch, 1);
        }
        messages = new double[MESSAGE_FIELDS * (trie.root() + 1)];
        for (int node = 0; node <= trie.root(); node++) {
            messages[MESSAGE_FIELDS * node] = trie.upMean[node];
            messages[MESSAGE_FIELDS * node + 1] = trie.upVariance[node];
            messages[MESSAGE_FIELDS * node + 2] = trie.downMean[node];
            messages[MESSAGE_FIELDS * node + 3] = trie.downVariance[node];
        }
    }

    @Override
    public Posterior predict(Points queries) {
        Posterior posterior = Posterior.zeros(queries.count());
        Arrays.fill(posterior.priorVariance(), top);
        descend(grid.keys(queries), (keys, query, path, last) -> {
            // The query leaves the trie at the first bit in which it differs from the leaf it was led to.
            double exitHeight = greatestDifferingHeight(keys, query, path[last]);
            int below = last;
            while (below >= LANES && heightOf(path[below - LANES]) < exitHeight) {
                below -= LANES;
            }
            int at = MESSAGE_FIELDS * path[below];
            double climb = exitHeight - heightOf(path[below]);
            double fromAbove = Math.max(0, messages[at + 3] - climb);
            combine(messages[at], messages[at + 1] + climb, messages[at + 2], fromAbove, posterior, query);
            posterior.variance()[query] += exitHeight;
        });
        return posterior;
    }

    @Override
    public Posterior leaveOneOut(int[] leftOut) {
        Posterior posterior = Posterior.zeros(leftOut.length);
        Arrays.fill(posterior.priorVariance(), top);
        double noise = noiseVariance();
        descend(grid.keys(rows.points().select(leftOut)), (keys, query, path, last) -> {
            int at = MESSAGE_FIELDS * path[last];
            double weight = rows.weights()[leftOut[query]];
            double othersWeight = leafWeight[path[last]] - weight;
            if (othersWeight > 0) {
                double othersMean =
                        messages[at] + (messages[at] - rows.labels()[leftOut[query]]) * weight / othersWeight;
                combine(othersMean, noise / othersWeight, messages[at + 2], messages[at + 3], posterior, query);
            } else {
                posterior.mean()[query] = messages[at + 2];
                posterior.variance()[query] = messages[at + 3];
            }
        });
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

    /** Follows each key's bits from the root to a leaf. */
    private void descend(Keys keys, Arrival arrival) {
        int[] path = new int[LANES * (Math.min(leaves, heightOfBit.length) + 1)];
        int[] last = new int[LANES];
        for (int first = 0; first < keys.count(); first += LANES) {
            int lanes = Math.min(LANES, keys.count() - first);
            for (int lane = 0; lane < lanes; lane++) {
                last[lane] = lane;
                path[lane] = 2 * leaves - 2;
            }
            for (boolean moved = true; moved; ) {
                moved = false;
                for (int lane = 0; lane < lanes; lane++) {
                    int at = BRANCH_FIELDS * (path[last[lane]] - leaves);
                    if (at >= 0) {
                        last[lane] += LANES;
                        path[last[lane]] = branches[at + 1 + keys.bit(first + lane, branches[at])];
                        moved = true;
                    }
                }
            }
            for (int lane = 0; lane < lanes; lane++) {
                arrival.at(keys, first + lane, path, last[lane]);
            }
        }
    }

    private double heightOf(int node) {
        return node < leaves ? 0 : heightOfBit[branches[BRANCH_FIELDS * (node - leaves)]];
    }

    private double greatestDifferingHeight(Keys keys, int query, int leaf) {
        // Positive doubles order as their bits do, and the maximum of longs needs no branch.
        long greatest = 0;
        for (int word = 0; word < keys.width(); word++) {
            long differing = keys.words()[query * keys.width() + word] ^ leafKeys.words()[leaf * keys.width() + word];
            for (; differing != 0; differing &= differing - 1) {
                double height = heightOfBit[word * Long.SIZE + Long.numberOfTrailingZeros(differing)];
                greatest = Math.max(greatest, Double.doubleToRawLongBits(height));
            }
        }
        return Double.longBitsToDouble(greatest);
    }

    /** The product of two Gaussian beliefs. */
    private static void combine(
            double mean, double variance, double otherMean, double otherVariance, Posterior into, int query) {
        double otherShare = variance / (variance + otherVariance);
        into.mean()[query] = mean + otherShare * (otherMean - mean);
        into.variance()[query] = otherShare * otherVariance;
    }

    /** Told of a finished descent: {@code path[last]} is the leaf, and each ancestor lies {@link #LANES} earlier. */
    private interface Arrival {
        void at(Keys keys, int query, int[] path, int last);
    }
}
