package io.copse.kernels.tree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.ReadyExpert;
import java.util.Arrays;

/**
 * A conditioned {@link Trie} as flat arrays of each node's posterior, without the subtrees that hardly change it. A query
 * leaves the trie on an edge, where the posterior is a Brownian bridge between the nodes at its ends.
 */
public final class FlatTree implements ReadyExpert {
    /** Ranks are stored in 15 bits, so deeper ones count as this. */
    static final int DEEPEST = Short.MAX_VALUE;

    /** Per node: its rank over its parent's, its parent, and the bits of its mean and of its variance. */
    private static final int FIELDS = 4;

    private final BitGrid grid;
    private final double[] heights;
    private final double top;
    private final double noise;
    private final double lossPerRow;
    private final LeafIndex index;

    /** The leaves in key order, the branches, and last the prior as the root's parent. */
    private final int[] nodes;

    /**
     * The saved form. Nodes are in order, so leaves and branches alternate, and each branch parts its two neighbours.
     *
     * @param leafRows one of the rows below each leaf
     * @param ranksAndVariances a node's rank in the low half, and the leading half of its variance as a float in the high
     */
    record Nodes(int[] leafRows, int[] ranksAndVariances, float[] means, double lossPerRow) {
        static int pack(int rank, double variance) {
            return ((Float.floatToRawIntBits((float) variance) + (1 << (Short.SIZE - 1))) & ~0xFFFF) | rank;
        }

        static Nodes read(BinaryReader in, int rows) {
            int[] leafRows = in.readIndices(rows);
            Nodes nodes = new Nodes(leafRows, in.readInts(), in.readFloats(2 * leafRows.length - 1), in.readDouble());
            in.require(nodes.ranksAndVariances.length == nodes.means.length, "a tree with missing branches");
            return nodes;
        }

        void write(BinaryWriter out) {
            out.writeInts(leafRows);
            out.writeInts(ranksAndVariances);
            out.writeFloats(means);
            out.writeDouble(lossPerRow);
        }

        int rank(int position) {
            return ranksAndVariances[position] & DEEPEST;
        }
    }

    FlatTree(Points points, BitGrid grid, TreeKernel kernel, Nodes saved) {
        this.grid = grid;
        int[] order = kernel.order();
        heights = kernel.heights(order);
        top = heights[0] + kernel.constantVariance();
        noise = kernel.noiseVariance();
        lossPerRow = saved.lossPerRow;
        index = new LeafIndex(grid.keys(points.select(saved.leafRows)), order);
        nodes = link(saved);
    }

    /** Reads what {@link TreeFit#write} wrote. */
    public static FlatTree read(Points points, Digits digits, BinaryReader in) {
        BitGrid grid = BitGrid.read(digits, in);
        return new FlatTree(points, grid, TreeKernel.read(grid.totalBits(), in), Nodes.read(in, points.count()));
    }

    @Override
    public LatentEstimate estimate(Points queries) {
        Posterior posterior = Posterior.zeros(queries.count());
        Arrays.fill(posterior.priorVariance(), top);
        LeafIndex.Exits exits = index.locate(grid.keys(queries));
        climbToExits(exits.leaves(), exits.ranks());
        for (int query = 0; query < queries.count(); query++) {
            bridge(FIELDS * exits.leaves()[query], exits.ranks()[query], posterior, query);
        }
        return LatentEstimate.of(posterior, noise, lossPerRow);
    }

    private void bridge(int at, int exitRank, Posterior into, int query) {
        int rank = (short) nodes[at];
        int parentRank = nodes[at] >> Short.SIZE;
        int parent = FIELDS * nodes[at + 1];
        double exit = heights[Math.min(exitRank, rank)];
        double edge = (parentRank < 0 ? top : heights[parentRank]) - heights[rank];
        double back = edge > 0 ? (exit - heights[rank]) / edge : 0;
        double own = Float.intBitsToFloat(nodes[at + 3]);
        double above = Float.intBitsToFloat(nodes[parent + 3]);
        // The node follows its parent by a factor g, for which own = edge g + above g^2.
        double covariance = above * 2 * own / (edge + Math.sqrt(edge * edge + 4 * above * own) + Double.MIN_NORMAL);
        into.mean()[query] =
                (1 - back) * Float.intBitsToFloat(nodes[at + 2]) + back * Float.intBitsToFloat(nodes[parent + 2]);
        into.variance()[query] =
                exit + (1 - back) * ((1 - back) * own + back * (edge + 2 * covariance)) + back * back * above;
    }

    /** Moves each query up to the node just below its exit. All climb one step a round, without branches, so that their cache misses overlap. */
    private void climbToExits(int[] places, int[] exitRanks) {
        int[] climbers = Indices.range(places.length);
        for (int climbing = places.length; climbing > 0; ) {
            int stillClimbing = 0;
            for (int i = 0; i < climbing; i++) {
                int query = climbers[i];
                int at = FIELDS * places[query];
                int moves = (exitRanks[query] - (nodes[at] >> Short.SIZE)) >>> (Integer.SIZE - 1);
                places[query] += moves * (nodes[at + 1] - places[query]);
                climbers[stillClimbing] = query;
                stillClimbing += moves;
            }
            climbing = stillClimbing;
        }
    }

    /** A node's parent is the deeper of the nearest shallower branches on its two sides. */
    private static int[] link(Nodes saved) {
        int count = saved.means.length;
        int[] nodes = new int[FIELDS * (count + 1)];
        int[] waiting = new int[count];
        int depth = 0;
        for (int position = 0; position <= count; position++) {
            int rank = position == count ? -1 : position % 2 == 0 ? Integer.MAX_VALUE : saved.rank(position);
            while (depth > 0 && (waiting[depth - 1] % 2 == 0 || saved.rank(waiting[depth - 1]) > rank)) {
                int child = waiting[--depth];
                int parent = depth > 0 && saved.rank(waiting[depth - 1]) > rank ? waiting[depth - 1] : position;
                int at = FIELDS * numberOf(child, count);
                nodes[at] = ((parent == count ? -1 : saved.rank(parent)) << Short.SIZE) | saved.rank(child);
                nodes[at + 1] = numberOf(parent, count);
                nodes[at + 2] = Float.floatToRawIntBits(saved.means[child]);
                nodes[at + 3] = saved.ranksAndVariances[child] & ~0xFFFF;
            }
            if (position < count) {
                waiting[depth++] = position;
            }
        }
        return nodes;
    }

    private static int numberOf(int position, int count) {
        return position / 2 + (position % 2) * (count + 1) / 2;
    }
}
